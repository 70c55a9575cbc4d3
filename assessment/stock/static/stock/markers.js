// Structures and cells, drawn as SVG.
import { project } from "./view.js";

const LABELLED = 80;

function shape(name, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.append(...children);
  return element;
}

export class Markers {
  found = { points: [], cells: [] };
  chosen = null;

  constructor(group, view, setup) {
    Object.assign(this, { group, view, setup, levels: Object.keys(setup.levels) });
  }

  place(each) {
    return this.view.toScreen(...project(each.longitude, each.latitude));
  }

  words(point) {
    const basis = this.setup.bases[point.basis] + (point.overtaken ? ", but overtaken" : "");
    return point.level ? `${this.setup.levels[point.level]}. ${basis}` : basis;
  }

  point(point, radius) {
    const [x, y] = this.place(point);
    const common = { class: point.basis, "data-id": point.id, "data-level": point.level ?? "" };
    const title = shape("title", {}, `${point.reference} ${point.name}: ${this.words(point)}`);
    if (point.basis === "earlier") {
      const half = radius * 0.75;
      return shape("rect", { ...common, x: x - half, y: y - half, width: 2 * half, height: 2 * half }, title);
    }
    const r = radius * { approved: 1, calculated: 0.8, none: 0.55 }[point.basis];
    return shape("circle", { ...common, cx: x, cy: y, r }, title);
  }

  // A label is left out where it would run over another.
  labels(points, radius) {
    const taken = [];
    return points.flatMap((point) => {
      const [x, y] = this.place(point);
      const [text, left] = [point.reference.slice(0, 24), x + radius + 3];
      const right = left + 7 * text.length;
      if (taken.some(([a, b, top]) => left < b && right > a && Math.abs(top - y) < 12)) return [];
      taken.push([left, right, y]);
      return shape("text", { class: "label", x: left, y: y + 4 }, text);
    });
  }

  // A ring of the approved capacities. Its grey part is the structures that have none.
  cell(cell, most) {
    const r = 12 + 8 * Math.sqrt(cell.count / most);
    let before = 0;
    const held = this.levels.filter((level) => cell.approved[level]).reverse();
    const arcs = held.map((level) => {
      const dashes = { "stroke-dasharray": `${cell.approved[level]} ${cell.count}`, "stroke-dashoffset": -before };
      before += cell.approved[level];
      return shape("circle", { r, pathLength: cell.count, transform: "rotate(-90)", "data-level": level, ...dashes });
    });
    const lines = held.map((level) => `${this.setup.levels[level]}: ${cell.approved[level]}`);
    return shape(
      "g",
      { class: "cell", transform: `translate(${this.place(cell)})` },
      shape("title", {}, [...lines, `No approved capacity: ${cell.count - before}`].join("\n")),
      shape("circle", { class: "whole", r }),
      ...arcs,
      shape("text", {}, cell.count < 1000 ? cell.count : `${(cell.count / 1000).toFixed(cell.count < 9950 ? 1 : 0)}k`),
    );
  }

  // The weakest are drawn last, so that nothing hides them.
  draw() {
    const { points, cells } = this.found;
    const radius = points.length > 1200 ? 3.6 : points.length > 250 ? 5 : 7;
    const most = Math.max(...cells.map((cell) => cell.count));
    points.sort((one, other) => this.levels.indexOf(one.level) - this.levels.indexOf(other.level));
    this.drawn = { x: this.view.x, y: this.view.y, scale: this.view.scale, middle: this.view.toScreen(this.view.x, this.view.y) };
    this.group.removeAttribute("transform");
    this.group.replaceChildren(
      ...cells.map((cell) => this.cell(cell, most)),
      ...points.map((point) => this.point(point, radius)),
      ...(points.length <= LABELLED ? this.labels(points, radius) : []),
    );
    if (this.chosen) {
      const [cx, cy] = this.place(this.chosen);
      this.group.append(shape("circle", { class: "chosen", cx, cy, r: radius + 4 }));
    }
  }

  // While the map moves, what was drawn moves as one piece.
  follow() {
    if (!this.drawn) return;
    const { x, y, scale, middle } = this.drawn;
    const moved = `translate(${this.view.toScreen(x, y)}) scale(${this.view.scale / scale})`;
    this.group.setAttribute("transform", `${moved} translate(${-middle[0]} ${-middle[1]})`);
  }

  // Those within reach of a point of the screen, nearest first.
  near(kind, left, top, reach) {
    return this.found[kind]
      .map((each) => [each, this.place(each)])
      .map(([each, [x, y]]) => [each, Math.hypot(x - left, y - top)])
      .filter(([, distance]) => distance <= reach)
      .sort((one, other) => one[1] - other[1])
      .map(([each]) => each);
  }
}
