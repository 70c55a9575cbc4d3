// The map's controls. It asks the API for what is in view each time it comes to rest.
import { Ground } from "./ground.js";
import { Markers } from "./markers.js";
import { View, project, unproject } from "./view.js";

const REST_MS = 150;
const CELL_PIXELS = 72;
const LISTED = 6;
const byId = (id) => document.getElementById(id);

function start(element, setup) {
  const view = new View(element);
  const ground = new Ground(element.querySelector("canvas"), view, setup.tiles);
  const markers = new Markers(element.querySelector("g"), view, setup);
  let timer, request;

  // The filters, with their area cut down to what is in view. Null if none of it is.
  function query() {
    const query = new URLSearchParams(setup.query);
    const limits = query.get("bbox")?.split(",").map(Number) ?? view.box;
    const box = view.box.map((side, at) => (at < 2 ? Math.max : Math.min)(side, limits[at]).toFixed(6));
    query.set("bbox", box);
    return Number(box[0]) < box[2] && Number(box[1]) < box[3] ? query : null;
  }

  function say(heading, note) {
    [byId("map-count").textContent, byId("map-note").textContent] = [heading, note];
    element.setAttribute("aria-busy", "false");
  }

  async function rest() {
    const [longitude, latitude] = unproject(view.x, view.y);
    history.replaceState(null, "", `#${view.zoom.toFixed(2)}/${latitude.toFixed(6)}/${longitude.toFixed(6)}`);
    ground.draw(true);
    const [asked, { signal }] = [query(), (request = new AbortController())];
    try {
      let found = { count: 0, points: [], cells: [] };
      if (asked) {
        byId("list-in-view").href = `${setup.list}?${asked}`;
        asked.set("across", Math.min(Math.ceil(view.width / CELL_PIXELS), 64));
        const answer = await fetch(`${setup.markers}?${asked}`, { signal });
        if (!answer.ok) throw new Error(answer.statusText);
        found = await answer.json();
      }
      markers.found = found;
      markers.draw();
      say(
        `${found.count.toLocaleString("en-GB")} in view`,
        found.cells.length
          ? "Each ring shows approved capacities, and is grey for structures with none. Choose one to zoom in."
          : "Choose a structure to see its capacity.",
      );
    } catch {
      if (!signal.aborted) say("Not up to date", "The structures could not be loaded. Load the page again.");
    }
  }

  function moved() {
    element.setAttribute("aria-busy", "true");
    request?.abort();
    ground.draw(false);
    markers.follow();
    clearTimeout(timer);
    timer = setTimeout(rest, REST_MS);
  }

  function choose(left, top, reach) {
    const [cell] = markers.near("cells", left, top, reach + 14);
    if (cell) {
      view.set(...project(cell.longitude, cell.latitude), view.zoom + 2);
      return moved();
    }
    const points = markers.near("points", left, top, reach).slice(0, LISTED);
    byId("map-chosen").replaceChildren(
      ...points.map((point) => {
        const [item, link] = [document.createElement("li"), document.createElement("a")];
        [link.href, link.textContent] = [`${setup.list}${point.id}/`, `${point.reference} ${point.name}`];
        item.append(link, markers.words(point));
        return item;
      }),
    );
    markers.chosen = points[0];
    markers.draw();
  }

  const on = (target, name, act) => target.addEventListener(name, act, { passive: false });
  const moving = (act) => (event) => (event.preventDefault(), act(event), moved());
  const at = (event) => {
    const { left, top } = element.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };

  // One pointer drags, and two pinch. One that hardly moves has chosen something.
  const pointers = new Map();
  let travelled = 0;
  on(element, "pointerdown", (event) => {
    if (event.button) return;
    element.setPointerCapture(event.pointerId);
    travelled = pointers.size ? Infinity : 0;
    pointers.set(event.pointerId, at(event));
  });
  on(element, "pointermove", (event) => {
    const [was, now] = [pointers.get(event.pointerId), at(event)];
    if (!was) return;
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    const apart = (one, two) => Math.hypot(one[0] - two[0], one[1] - two[1]);
    if (other) view.zoomBy(Math.log2((apart(now, other) + 1) / (apart(was, other) + 1)), ...other);
    else view.pan(now[0] - was[0], now[1] - was[1]);
    travelled += apart(now, was);
    pointers.set(event.pointerId, now);
    moved();
  });
  on(element, "pointerup", (event) => pointers.delete(event.pointerId) && travelled < 5 && choose(...at(event), 12));
  on(element, "pointercancel", (event) => pointers.delete(event.pointerId));
  on(element, "wheel", moving((event) => view.zoomBy(-Math.sign(event.deltaY) * Math.min(Math.abs(event.deltaY) / (event.deltaMode ? 6 : 200), 1), ...at(event))));
  on(element, "dblclick", moving((event) => view.zoomBy(1, ...at(event))));

  const KEYS = {
    ArrowLeft: () => view.pan(80, 0),
    ArrowRight: () => view.pan(-80, 0),
    ArrowUp: () => view.pan(0, 80),
    ArrowDown: () => view.pan(0, -80),
    "+": () => view.zoomBy(1),
    "=": () => view.zoomBy(1),
    "-": () => view.zoomBy(-1),
  };
  on(element, "keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "Enter") choose(view.width / 2, view.height / 2, Infinity);
    else if (event.key in KEYS) moving(KEYS[event.key])(event);
  });
  on(byId("zoom-in"), "click", moving(KEYS["+"]));
  on(byId("zoom-out"), "click", moving(KEYS["-"]));
  on(byId("zoom-all"), "click", moving(() => view.fit(setup.box)));

  const [zoom, latitude, longitude] = location.hash.slice(1).split("/").map(parseFloat);
  if ([zoom, latitude, longitude].every(Number.isFinite)) view.set(...project(longitude, latitude), zoom);
  else view.fit(setup.box);
  new ResizeObserver(() => (view.measure(), moved())).observe(element);
}

if (byId("map")) start(byId("map"), JSON.parse(byId("map-setup").textContent));
