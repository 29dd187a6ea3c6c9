"use strict";

/** Turns mouse, fingers and keys on a view's canvas into its drag, zoomBy, onPick and onHover. */
function listenToGestures(view) {
  const { canvas } = view;
  const pointers = new Map();
  const pixelOf = ({ clientX, clientY }) => {
    const { left, top } = canvas.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  const pinch = () => {
    const [[ax, ay], [bx, by] = [ax, ay]] = pointers.values();
    return [(ax + bx) / 2, (ay + by) / 2, Math.hypot(ax - bx, ay - by)];
  };
  let travel = 0;
  canvas.onpointerdown = (event) => {
    travel = pointers.size ? Infinity : 0;
    pointers.set(event.pointerId, pixelOf(event));
    canvas.setPointerCapture(event.pointerId);
  };
  canvas.onpointermove = (event) => {
    if (!pointers.has(event.pointerId)) {
      return view.onHover(...pixelOf(event));
    }
    const [x, y, gap] = pinch();
    pointers.set(event.pointerId, pixelOf(event));
    const [nowX, nowY, nowGap] = pinch();
    travel += Math.hypot(nowX - x, nowY - y);
    view.drag(nowX - x, nowY - y, event.shiftKey || event.buttons > 1 || pointers.size > 1);
    if (gap > 0 && nowGap > 0) {
      view.zoomBy(nowGap / gap, nowX, nowY);
    }
    view.drawSoon();
  };
  canvas.onpointerup = canvas.onpointercancel = (event) => {
    const tapped = event.type === "pointerup" && event.button === 0 && travel < (event.pointerType === "mouse" ? 4 : 10);
    if (pointers.delete(event.pointerId) && tapped) {
      view.onPick(...pixelOf(event));
    }
  };
  canvas.oncontextmenu = (event) => event.preventDefault();
  canvas.ondblclick = (event) => {
    view.zoomBy(2, ...pixelOf(event));
    view.draw();
  };
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    view.zoomBy(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), ...pixelOf(event));
    view.drawSoon();
  }, { passive: false });
  canvas.onkeydown = (event) => {
    const middle = [view.width / 2, view.height / 2];
    const step = { ArrowLeft: [30, 0], ArrowRight: [-30, 0], ArrowUp: [0, 30], ArrowDown: [0, -30] }[event.key];
    const action = step ? () => view.drag(...step, event.shiftKey) : {
      "+": () => view.zoomBy(1.5, ...middle),
      "-": () => view.zoomBy(1 / 1.5, ...middle),
      Enter: () => view.onPick(...middle),
    }[event.key];
    if (action && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      action();
      view.draw();
    }
  };
}
