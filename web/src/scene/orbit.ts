import type { Box } from "../figure/clip";
import type { Projector } from "../figure/marks";
import type { Rect } from "../figure/shapes";
import { add, along, cross, dot, length, scale, subtract } from "../figure/vector";
import type { Vec } from "../net/protocol";
import type { Camera } from "../state/state";

/** A view of a box in space, with the third axis up. It is orthographic, so that equal lengths stay equal. */
export class Orbit implements Projector {
  readonly box: Box;
  readonly toward: Vec;
  readonly right: Vec;
  readonly up: Vec;
  /** Pixels for one unit. It does not depend on the angles, so that turning does not zoom. */
  readonly pixels: number;
  readonly middle: Vec;

  constructor(
    readonly rect: Rect,
    readonly camera: Camera,
  ) {
    const { center, half, azimuth, elevation } = camera;
    this.box = { lo: subtract(center, half), hi: add(center, half) };
    this.toward = [Math.cos(azimuth) * Math.cos(elevation), Math.sin(azimuth) * Math.cos(elevation), Math.sin(elevation)];
    this.right = [-Math.sin(azimuth), Math.cos(azimuth), 0];
    this.up = cross(this.toward, this.right);
    const across = Math.hypot(half[0], half[1]);
    this.pixels = Math.min(rect.width / across, rect.height / Math.max(0.9 * half[2] + 0.43 * across, 0.8 * length(half))) / 2;
    this.middle = [rect.x + rect.width / 2, rect.y + rect.height / 2];
  }

  readonly project = (point: Vec): [number, number] => {
    const offset = subtract(point, this.camera.center);
    return [this.middle[0] + this.pixels * dot(offset, this.right), this.middle[1] - this.pixels * dot(offset, this.up)];
  };

  /** Turns a shift in pixels into one in the plane that faces the viewer. */
  toWorld([x, y]: Vec): Vec {
    return along(scale(this.right, x / this.pixels), -y / this.pixels, this.up);
  }

  /** Returns the corner of the box farthest from the viewer, where its three back walls meet, and the nearest. */
  corners(): { far: Vec; near: Vec } {
    const { lo, hi } = this.box;
    return { far: this.toward.map((t, i) => (t > 0 ? lo[i] : hi[i])), near: this.toward.map((t, i) => (t > 0 ? hi[i] : lo[i])) };
  }
}
