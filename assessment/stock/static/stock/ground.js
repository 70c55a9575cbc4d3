// What lies under the structures: the owner's tiles, or else lines of latitude and longitude; and a scale.
import { TILE, project, unproject } from "./view.js";

const EQUATOR_M = 40075017;
const TILES_KEPT = 300;

// The greatest of 1, 2 and 5 times a power of ten that is not over the limit.
function round(limit) {
  const power = 10 ** Math.floor(Math.log10(limit));
  return power * ([5, 2].find((each) => each * power <= limit) ?? 1);
}

const degrees = (value, positive, negative) =>
  `${Number(Math.abs(value).toFixed(6))}°${Math.abs(value) < 1e-9 ? "" : value > 0 ? positive : negative}`;

export class Ground {
  tiles = new Map();

  constructor(canvas, view, template) {
    Object.assign(this, { canvas, view, template, pen: canvas.getContext("2d") });
  }

  // Tiles are asked for only when the map is at rest, so that zooming does not fetch every level on the way.
  draw(atRest) {
    const { canvas, view, pen } = this;
    [canvas.width, canvas.height] = [view.width * devicePixelRatio, view.height * devicePixelRatio];
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = "11px system-ui, sans-serif";
    this.graticule();
    if (this.template) this.drawTiles(atRest);
    this.scaleBar();
  }

  graticule() {
    const { view, pen } = this;
    const [west, south, east, north] = view.box;
    const step = round((260 / view.scale) * 360);
    [pen.strokeStyle, pen.fillStyle] = ["#dfe2e4", "#556170"];
    pen.beginPath();
    for (let line = Math.ceil(west / step); line * step <= east; line++) {
      const left = Math.round(view.toScreen(...project(line * step, 0))[0]) + 0.5;
      pen.moveTo(left, 0);
      pen.lineTo(left, view.height);
      pen.fillText(degrees(line * step, "E", "W"), left + 4, 13);
    }
    for (let line = Math.ceil(Math.max(south, -85) / step); line * step <= Math.min(north, 85); line++) {
      const top = Math.round(view.toScreen(...project(0, line * step))[1]) + 0.5;
      pen.moveTo(0, top);
      pen.lineTo(view.width, top);
      if (top > 32 && top < view.height - 32) pen.fillText(degrees(line * step, "N", "S"), 4, top - 4);
    }
    pen.stroke();
  }

  tile(z, x, y, fetch) {
    const address = this.template.replace(/\{([szxy])\}/g, (_, key) => ({ s: "abc"[(x + y) % 3], z, x, y })[key]);
    if (fetch && !this.tiles.has(address)) {
      if (this.tiles.size >= TILES_KEPT) this.tiles.delete(this.tiles.keys().next().value);
      const image = new Image();
      // Some tile servers refuse a request that names no site. None is told which page asked.
      image.referrerPolicy = "strict-origin";
      image.addEventListener("load", () => this.draw(false));
      // It is asked for again when the map next comes to rest.
      image.addEventListener("error", () => this.tiles.delete(address));
      image.src = address;
      this.tiles.set(address, image);
    }
    return this.tiles.get(address);
  }

  drawTiles(fetch) {
    const { view, pen } = this;
    const z = Math.round(view.zoom);
    const count = 2 ** z;
    const index = (value) => Math.min(Math.max(Math.floor(value * count), 0), count - 1);
    const [[west, north], [east, south]] = [view.toWorld(0, 0), view.toWorld(view.width, view.height)];
    const size = Math.ceil(TILE * 2 ** (view.zoom - z)) + 1;
    for (let x = index(west); x <= index(east); x++) {
      for (let y = index(north); y <= index(south); y++) {
        const image = this.tile(z, x, y, fetch);
        const corner = view.toScreen(x / count, y / count).map(Math.floor);
        if (image?.complete && image.naturalWidth) pen.drawImage(image, ...corner, size, size);
      }
    }
  }

  scaleBar() {
    const { view, pen } = this;
    const perPixel = (EQUATOR_M * Math.cos((unproject(view.x, view.y)[1] * Math.PI) / 180)) / view.scale;
    const metres = round(140 * perPixel);
    const [length, bottom] = [metres / perPixel, view.height - 8];
    pen.fillStyle = "#fffc";
    pen.fillRect(4, bottom - 20, length + 12, 24);
    pen.fillStyle = "#17222e";
    pen.fillRect(10, bottom - 3, length, 3);
    pen.fillText(metres < 1000 ? `${metres} m` : `${metres / 1000} km`, 10, bottom - 7);
  }
}
