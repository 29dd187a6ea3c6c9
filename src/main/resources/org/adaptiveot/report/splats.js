"use strict";

/**
 * Draws a cloud as small discs that lie in its surface, with a depth buffer and no graphics card. Steps in depth are
 * darkened, as by eye-dome lighting (Boucheny, 2009).
 */
class Splats {
  static WIDEST = 22;
  static BARE = 0xd8d6d0;
  static SKY = 0xfffaf7f5;

  constructor(width, height) {
    Object.assign(this, { width, height, image: new ImageData(width, height) });
    this.pixels = new Uint32Array(this.image.data.buffer);
    this.depths = new Float32Array(width * height);
    this.owners = new Int32Array(width * height);
  }

  /** Colours are 0xrrggbb, or negative for a point that is hidden. Returns the picture. */
  draw(cloud, camera, colours, { culled, growth }) {
    this.depths.fill(Infinity);
    this.owners.fill(-1);
    const { width, height } = this;
    const { places, normals, gaps } = cloud;
    const [[ex, ey, ez], [rx, ry], [ux, uy, uz], [bx, by, bz]] = [camera.eye(), camera.right, camera.up, camera.back];
    const focal = camera.lens * height;
    for (let i = 0; i < cloud.size; i++) {
      const x = places[3 * i] - ex, y = places[3 * i + 1] - ey, z = places[3 * i + 2] - ez;
      const depth = -(x * bx + y * by + z * bz);
      if (colours[i] < 0 || depth < 2 * gaps[i]) {
        continue;
      }
      const nx = normals[3 * i], ny = normals[3 * i + 1], nz = normals[3 * i + 2];
      const facing = -(x * nx + y * ny + z * nz) / Math.sqrt(x * x + y * y + z * z);
      if (culled && facing < -0.15) {
        continue;
      }
      const scale = focal / depth;
      this.disc(i, width / 2 + scale * (x * rx + y * ry), height / 2 - scale * (x * ux + y * uy + z * uz), depth,
        Math.max(0.75, Math.min(Splats.WIDEST, growth * gaps[i] * scale)), 1 / scale,
        nx * rx + ny * ry, nx * ux + ny * uy + nz * uz, Math.abs(facing));
    }
    this.shade(cloud, camera, colours);
    return this.image;
  }

  /** A disc slants with its normal and bulges a little, so that a pixel goes to the nearest point of a surface. */
  disc(owner, x, y, depth, radius, metres, right, up, facing) {
    const { width, height, depths, owners } = this;
    const slant = Math.max(0.35, facing);
    const [perColumn, perRow] = [right / slant, -up / slant];
    const [left, end] = [Math.max(0, Math.ceil(x - radius)), Math.min(width - 1, x + radius)];
    for (let row = Math.max(0, Math.ceil(y - radius)); row <= y + radius && row < height; row++) {
      for (let column = left; column <= end; column++) {
        const behind = perColumn * (column - x) + perRow * (row - y);
        const flat = (column - x) * (column - x) + (row - y) * (row - y);
        const here = depth + metres * (behind + flat / radius);
        const pixel = row * width + column;
        if ((flat < 0.6 || flat + behind * behind <= radius * radius) && here < depths[pixel]) {
          depths[pixel] = here;
          owners[pixel] = owner;
        }
      }
    }
  }

  shade({ normals, gaps }, camera, colours) {
    const { width, pixels, depths, owners } = this;
    const [lx, ly, lz] = Vector.unit(Vector.plus(Vector.plus(camera.back, camera.right, -0.7), camera.up, 0.8));
    const rise = (pixel, other) => depths[other] < Infinity ? depths[pixel] - depths[other] : 0;
    for (let pixel = 0; pixel < pixels.length; pixel++) {
      const i = owners[pixel];
      if (i < 0) {
        pixels[pixel] = Splats.SKY;
        continue;
      }
      const nx = normals[3 * i], ny = normals[3 * i + 1], nz = normals[3 * i + 2];
      const sun = nx || ny || nz ? nx * lx + ny * ly + nz * lz : 0.7;
      const hollow = Math.max(0, rise(pixel, pixel - 2) + rise(pixel, pixel + 2))
        + Math.max(0, rise(pixel, pixel - 2 * width) + rise(pixel, pixel + 2 * width));
      const light = Math.min(1, 0.66 + 0.36 * sun) * (1 - 0.45 * hollow / (hollow + 12 * gaps[i]));
      const colour = colours[i];
      pixels[pixel] = 0xff000000 | ((colour & 255) * light) << 16 | ((colour >> 8 & 255) * light) << 8 | (colour >> 16) * light;
    }
  }

  /** The point that shows at a pixel or just beside it, or -1. */
  ownerAt(x, y) {
    const around = [[0, 0], [2, 0], [-2, 0], [0, 2], [0, -2], [4, 4], [-4, 4], [4, -4], [-4, -4]];
    return around.map(([right, down]) => this.owners[Math.round(y + down) * this.width + Math.round(x + right)])
      .find((owner) => owner >= 0) ?? -1;
  }
}
