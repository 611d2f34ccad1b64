// Translucent solids and the walls behind them, in WebGL. This module and three.js load only when 3-D is shown.

import {
  AmbientLight,
  BufferGeometry,
  DirectionalLight,
  DoubleSide,
  Float32BufferAttribute,
  Group,
  LineBasicMaterial,
  LineSegments,
  Mesh,
  MeshLambertMaterial,
  OrthographicCamera,
  Plane,
  Scene,
  SphereGeometry,
  Vector3,
  WebGLRenderer,
} from "three";
import { circle, clipSegment } from "../figure/clip";
import type { Size } from "../figure/shapes";
import { axisVector, length, scale, subtract } from "../figure/vector";
import type { Vec } from "../net/protocol";
import type { Orbit } from "./orbit";
import type { Solid } from "./sets";

export interface Wires {
  pairs: [Vec, Vec][];
  color: string;
}

function sphereWires(center: Vec, radius: number, view: Orbit): [Vec, Vec][] {
  const [x, y, z] = [0, 1, 2].map((axis) => axisVector(3, axis));
  const meridians = [0, 1, 2, 3].map((i) =>
    circle(center, radius, [Math.cos((i * Math.PI) / 4), Math.sin((i * Math.PI) / 4), 0], z, 0, 2 * Math.PI, 64),
  );
  const parallels = [-2, -1, 0, 1, 2].map((i) => {
    return circle(center.with(2, center[2] + radius * Math.sin(i / 2)), radius * Math.cos(i / 2), x, y, 0, 2 * Math.PI, 64);
  });
  return [...meridians, ...parallels]
    .flatMap((ring) => ring.slice(1).map((point, i) => clipSegment(view.box, ring[i], point)))
    .filter((pair) => pair !== null);
}

export class SolidRenderer {
  private readonly renderer: WebGLRenderer;
  private readonly scene = new Scene();
  private readonly camera = new OrthographicCamera();
  private readonly lamp = new DirectionalLight(0xffffff, 1.9);
  private readonly content = new Group();
  private readonly sphere = new SphereGeometry(1, 72, 48);
  private readonly walls = Array.from({ length: 6 }, () => new Plane());
  /** Materials are kept, because each new one may compile a shader. */
  private readonly materials = new Map<string, MeshLambertMaterial | LineBasicMaterial>();

  constructor(canvas: HTMLCanvasElement, context: WebGL2RenderingContext) {
    this.renderer = new WebGLRenderer({ canvas, context });
    this.renderer.localClippingEnabled = true;
    this.scene.add(this.content, this.lamp, new AmbientLight(0xffffff, 1.7));
  }

  private material(color: string, opacity: number, kind: "line" | "face" | "sphere") {
    const key = `${color} ${opacity} ${kind}`;
    const common = { color, opacity, transparent: true, depthTest: false, depthWrite: false };
    const surface = {
      ...common,
      ...(kind === "face" ? { side: DoubleSide, forceSinglePass: true } : { clippingPlanes: this.walls }),
    };
    const material =
      this.materials.get(key) ?? (kind === "line" ? new LineBasicMaterial(common) : new MeshLambertMaterial(surface));
    this.materials.set(key, material);
    return material;
  }

  private clear(): void {
    for (const child of this.content.children) {
      if ((child instanceof Mesh || child instanceof LineSegments) && child.geometry !== this.sphere) child.geometry.dispose();
    }
    this.content.clear();
  }

  draw(view: Orbit, size: Size, density: number, solids: Solid[], grid: Wires[]): void {
    // WebGL has single precision, so everything is put relative to the box.
    const unit = length(view.camera.half);
    const local = (point: Vec) => scale(subtract(point, view.camera.center), 1 / unit);
    const geometry = (points: Vec[]) =>
      new BufferGeometry().setAttribute("position", new Float32BufferAttribute(points.flatMap(local), 3));
    const addWires = ({ pairs, color }: Wires, opacity: number, renderOrder: number) =>
      this.content.add(
        Object.assign(new LineSegments(geometry(pairs.flat()), this.material(color, opacity, "line")), { renderOrder }),
      );
    this.clear();
    for (const wires of grid) addWires(wires, 1, -1);
    for (const solid of solids) {
      if ("face" in solid) {
        const fan = geometry(solid.face.slice(2).flatMap((point, i) => [solid.face[0], solid.face[i + 1], point]));
        fan.computeVertexNormals();
        this.content.add(new Mesh(fan, this.material(solid.color, solid.opacity, "face")));
        continue;
      }
      const mesh = new Mesh(this.sphere, this.material(solid.color, 0.26, "sphere"));
      mesh.position.fromArray(local(solid.center));
      mesh.scale.setScalar(solid.radius / unit);
      this.content.add(mesh);
      addWires({ pairs: sphereWires(solid.center, solid.radius, view), color: solid.color }, 0.3, 1);
    }
    this.walls.forEach((wall, i) => {
      wall.set(new Vector3(...axisVector(3, i % 3, i < 3 ? 1 : -1)), view.camera.half[i % 3] / unit);
    });
    this.aim(view, size, view.pixels * unit);
    const { width, height } = this.renderer.domElement;
    if (width !== Math.floor(size.width * density) || height !== Math.floor(size.height * density)) {
      this.renderer.setDrawingBufferSize(size.width, size.height, density);
    }
    this.renderer.render(this.scene, this.camera);
  }

  private aim(view: Orbit, size: Size, pixels: number): void {
    const [x, y] = view.middle;
    const frustum = {
      left: -x / pixels,
      right: (size.width - x) / pixels,
      top: y / pixels,
      bottom: (y - size.height) / pixels,
      near: 0.1,
      far: 8,
    };
    Object.assign(this.camera, frustum).updateProjectionMatrix();
    this.camera.up.fromArray(view.up);
    this.camera.position.fromArray(scale(view.toward, 4));
    this.camera.lookAt(0, 0, 0);
    this.lamp.position.fromArray(view.toward.map((t, i) => t + 0.9 * view.up[i] - 0.6 * view.right[i]));
  }

  dispose(): void {
    this.clear();
    this.sphere.dispose();
    for (const material of this.materials.values()) material.dispose();
    this.renderer.dispose();
    // Browsers allow few contexts at once, and free them late.
    this.renderer.forceContextLoss();
  }
}
