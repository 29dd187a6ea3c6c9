"use strict";

/**
 * The 3-D view of a Cloud, which fills an element of the class "frame". Its user calls paint, and may set onPick and
 * onHover, which get a point's index or -1, and onDraw, which gets the pen for drawing over the points.
 */
class CloudView {
  static HINT = "Drag to turn, shift-drag to pan, scroll to zoom, double-click to go to a place.";

  constructor(frame, cloud) {
    frame.insertAdjacentHTML("afterbegin", `<canvas class="cloud" tabindex="0" role="img"
      aria-label="The points in 3-D. Drag or use the arrow keys to turn, with shift to pan; scroll, + or - to zoom."></canvas>
      <div class="zoom"><button aria-label="Come closer">+</button><button aria-label="Move away">−</button>
      <button aria-label="Return to the first view">All</button></div>
      <div class="north"><span>↑</span> N</div><div class="scales"><div class="scale-bar"></div><div class="note"></div></div>`);
    Object.assign(this, { frame, cloud, canvas: frame.firstElementChild, culled: true, growth: 1.3 });
    this.colours = new Int32Array(cloud.size).fill(Splats.BARE);
    this.onPick = this.onHover = this.onDraw = () => {};
    this.camera = Camera.overlooking(cloud, frame.clientWidth / frame.clientHeight || 1.4);
    this.listen();
  }

  /** Colours every point by a function of its index: 0xrrggbb, null for the bare surface, or false to hide it. */
  paint(colourOf) {
    for (let i = 0; i < this.cloud.size; i++) {
      const colour = colourOf(i);
      this.colours[i] = colour === false ? -1 : colour ?? Splats.BARE;
    }
    this.draw();
  }

  showAll() {
    this.camera = Camera.overlooking(this.cloud, this.canvas.clientWidth / this.canvas.clientHeight);
    this.draw();
  }

  /** Faces a ball from the air's side, a little from the south where that is straight above. */
  show(centre, radius) {
    const around = this.cloud.near(centre, Math.min(2 * radius, this.reachOfOneSide(centre)));
    const normal = Vector.unit(this.cloud.mean(around, (i) => this.cloud.normal(i)));
    const from = normal[2] > 0.85 || !around.length ? [0, -0.8, 1] : normal;
    this.camera = new Camera(centre, from, 4.4 * Camera.NORMAL_LENS * radius);
    this.draw();
  }

  /** In a tunnel, the far wall must not vote on which way the near one faces. */
  reachOfOneSide(centre) {
    const { cloud } = this;
    const lengths = cloud.few.map((i) => Vector.length(Vector.minus(cloud.place(i), centre)));
    return cloud.shape() === "inside" ? Cloud.quantile(lengths, 0.005) : Infinity;
  }

  project(place) {
    return this.camera.project(place, this.canvas.clientWidth, this.canvas.clientHeight);
  }

  pointAt(x, y) {
    return this.splats?.ownerAt(x, y) ?? -1;
  }

  /** A ring around a place, at least some pixels wide. */
  ring(pen, place, radius = 0) {
    const [x, y, scale] = this.project(place) ?? [];
    const path = new Path2D();
    path.arc(x, y, Math.max(6, radius * scale), 0, 2 * Math.PI);
    Pen.stroke(pen, path, 1.6);
  }

  draw() {
    const { canvas, camera } = this;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight];
    if (!width || !height) {
      return;
    }
    if (this.splats?.width !== width || this.splats.height !== height) {
      this.splats = new Splats(width, height);
      Object.assign(canvas, { width, height });
    }
    const pen = canvas.getContext("2d");
    pen.putImageData(this.splats.draw(this.cloud, camera, this.colours, this), 0, 0);
    const pixels = camera.lens * height / camera.range;
    const length = Figures.round(130 / pixels);
    const bar = this.frame.querySelector(".scale-bar");
    bar.textContent = Figures.length(length);
    bar.style.width = `${length * pixels}px`;
    this.frame.querySelector(".north span").style.rotate = `${camera.heading + Math.PI / 2}rad`;
    this.onDraw(pen);
  }

  /** Draws once for all the moves of a frame. */
  drawSoon() {
    cancelAnimationFrame(this.request);
    this.request = requestAnimationFrame(() => this.draw());
  }

  drag(right, down, sliding) {
    if (sliding) {
      this.camera.slide(-right / this.canvas.clientHeight, down / this.canvas.clientHeight);
    } else {
      this.camera.turn(-0.006 * right, 0.006 * down);
    }
    this.drawSoon();
  }

  zoomBy(factor, point = -1) {
    this.camera.approach(factor, point < 0 ? undefined : this.cloud.place(point));
    this.drawSoon();
  }

  listen() {
    const canvas = this.canvas;
    const pointOf = (event) => this.pointAt(event.offsetX, event.offsetY);
    let [last, travel] = [null, 0];
    canvas.onpointerdown = (event) => {
      [last, travel] = [event, 0];
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointermove = (event) => {
      if (last?.pointerId === event.pointerId) {
        const [right, down] = [event.clientX - last.clientX, event.clientY - last.clientY];
        this.drag(right, down, event.shiftKey || event.buttons > 1);
        [last, travel] = [event, travel + Math.hypot(right, down)];
      } else {
        this.onHover(pointOf(event));
      }
    };
    canvas.onlostpointercapture = () => { last = null; };
    canvas.onclick = (event) => { if (travel < 4) { this.onPick(pointOf(event)); } };
    canvas.oncontextmenu = (event) => event.preventDefault();
    canvas.ondblclick = (event) => {
      if (pointOf(event) >= 0) {
        const [place, eye] = [this.cloud.place(pointOf(event)), this.camera.eye()];
        const from = Vector.minus(eye, place);
        this.camera = new Camera(place, from, Vector.length(from) / 2, this.camera.lens);
        this.draw();
      }
    };
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoomBy(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), pointOf(event));
    }, { passive: false });
    const arrows = { ArrowLeft: [30, 0], ArrowRight: [-30, 0], ArrowUp: [0, 30], ArrowDown: [0, -30] };
    canvas.onkeydown = (event) => {
      const factor = { "+": 1.5, "-": 1 / 1.5 }[event.key];
      if ((factor || arrows[event.key]) && !event.ctrlKey && !event.metaKey) {
        event.preventDefault();
        factor ? this.zoomBy(factor) : this.drag(...arrows[event.key], event.shiftKey);
      }
    };
    const [closer, farther, all] = this.frame.querySelectorAll(".zoom button");
    closer.onclick = () => this.zoomBy(1.5);
    farther.onclick = () => this.zoomBy(1 / 1.5);
    all.onclick = () => this.showAll();
    addEventListener("resize", () => this.drawSoon());
  }
}
