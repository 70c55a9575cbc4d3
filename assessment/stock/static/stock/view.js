// What part of the earth is shown. Places are in Web Mercator, with the whole world one unit square.
export const TILE = 256;
const [FURTHEST, NEAREST] = [1, 19];
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

export function project(longitude, latitude) {
  const north = Math.asinh(Math.tan((clamp(latitude, -85, 85) * Math.PI) / 180));
  return [longitude / 360 + 0.5, 0.5 - north / (2 * Math.PI)];
}

export function unproject(x, y) {
  return [(x - 0.5) * 360, (Math.atan(Math.sinh((0.5 - y) * 2 * Math.PI)) * 180) / Math.PI];
}

export class View {
  x = 0.5;
  y = 0.5;
  zoom = FURTHEST;

  constructor(element) {
    this.element = element;
    this.measure();
  }

  measure() {
    [this.width, this.height] = [this.element.clientWidth, this.element.clientHeight];
  }

  get scale() {
    return TILE * 2 ** this.zoom;
  }

  toScreen(x, y) {
    return [(x - this.x) * this.scale + this.width / 2, (y - this.y) * this.scale + this.height / 2];
  }

  toWorld(left, top) {
    return [this.x + (left - this.width / 2) / this.scale, this.y + (top - this.height / 2) / this.scale];
  }

  // West, south, east and north, in degrees. The top and bottom of the world take in the poles.
  get box() {
    const [[left, bottom], [right, top]] = [this.toWorld(0, this.height), this.toWorld(this.width, 0)];
    const [[west, south], [east, north]] = [unproject(left, bottom), unproject(right, top)];
    return [Math.max(west, -180), south < -84.9 ? -90 : south, Math.min(east, 180), north > 84.9 ? 90 : north];
  }

  set(x, y, zoom) {
    [this.x, this.y, this.zoom] = [clamp(x, 0, 1), clamp(y, 0, 1), clamp(zoom, FURTHEST, NEAREST)];
  }

  pan(across, down) {
    this.set(this.x - across / this.scale, this.y - down / this.scale, this.zoom);
  }

  // The place under the given point of the screen stays there.
  zoomBy(steps, left = this.width / 2, top = this.height / 2) {
    const held = this.toWorld(left, top);
    this.set(this.x, this.y, this.zoom + steps);
    const [movedLeft, movedTop] = this.toScreen(...held);
    this.pan(left - movedLeft, top - movedTop);
  }

  fit([west, south, east, north]) {
    const [[left, bottom], [right, top]] = [project(west, south), project(east, north)];
    const scale = Math.min((this.width - 90) / (right - left), (this.height - 60) / (bottom - top));
    this.set((left + right) / 2, (top + bottom) / 2, Math.min(Math.log2(scale / TILE), 15));
  }
}
