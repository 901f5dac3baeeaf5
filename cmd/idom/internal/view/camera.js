/** A Camera pans and zooms a scene inside an svg element. */
class Camera {
  /** The scale at which a point of the drawing is a point of the screen. */
  static natural = 4 / 3;
  /** A press that moves fewer pixels than this is a click. */
  static slop = 4;

  x = 0;
  y = 0;
  scale = 1;
  /** Whether the last press was a drag. */
  dragged = false;

  /**
   * @param {Element} canvas
   * @param {Element} scene
   */
  constructor(canvas, scene) {
    this.canvas = canvas;
    this.scene = scene;
    canvas.addEventListener("pointerdown", (event) => this.drag(/** @type {PointerEvent} */ (event)));
    canvas.addEventListener("wheel", (event) => this.wheel(/** @type {WheelEvent} */ (event)), { passive: false });
  }

  /**
   * @param {number} x
   * @param {number} y
   * @param {number} scale
   * @returns {void}
   */
  place(x, y, scale) {
    Object.assign(this, { x, y, scale });
    this.scene.setAttribute("transform", `translate(${x} ${y}) scale(${scale})`);
  }

  /**
   * Shows all of a drawing.
   * @param {{width: number, height: number}} drawing
   * @returns {void}
   */
  fit({ width, height }) {
    const frame = this.canvas.getBoundingClientRect();
    const scale = Math.min(frame.width / width, frame.height / height, 1.25 * Camera.natural) || 1;
    this.place((frame.width - width * scale) / 2, (frame.height - height * scale) / 2, scale);
  }

  /**
   * Brings a part of the scene to the middle, at a size that can be read.
   * @param {Element} part
   * @returns {void}
   */
  visit(part) {
    this.zoom(Math.max(1, 1.1 / this.scale));
    const frame = this.canvas.getBoundingClientRect();
    const box = part.getBoundingClientRect();
    const dx = frame.x + frame.width / 2 - (box.x + box.width / 2);
    const dy = frame.y + frame.height / 2 - (box.y + box.height / 2);
    this.place(this.x + dx, this.y + dy, this.scale);
  }

  /**
   * Zooms about a point of the canvas, by default its middle.
   * @param {number} factor
   * @param {number} [x]
   * @param {number} [y]
   * @returns {void}
   */
  zoom(factor, x = this.canvas.clientWidth / 2, y = this.canvas.clientHeight / 2) {
    const scale = Math.min(Math.max(this.scale * factor, 0.001), 8);
    const ratio = scale / this.scale;
    this.place(x - (x - this.x) * ratio, y - (y - this.y) * ratio, scale);
  }

  /**
   * @param {WheelEvent} event
   * @returns {void}
   */
  wheel(event) {
    event.preventDefault();
    const frame = this.canvas.getBoundingClientRect();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    this.zoom(Math.exp(-pixels / 400), event.clientX - frame.x, event.clientY - frame.y);
  }

  /**
   * @param {PointerEvent} press
   * @returns {void}
   */
  drag(press) {
    if (press.button !== 0 || !press.isPrimary) return;
    const { x, y } = this;
    const release = new AbortController();
    const untilRelease = { signal: release.signal };
    this.dragged = false;
    addEventListener("pointermove", (move) => {
      const dx = move.clientX - press.clientX;
      const dy = move.clientY - press.clientY;
      this.dragged ||= Math.hypot(dx, dy) > Camera.slop;
      if (this.dragged && move.isPrimary) this.place(x + dx, y + dy, this.scale);
    }, untilRelease);
    addEventListener("pointerup", () => release.abort(), untilRelease);
    addEventListener("pointercancel", () => release.abort(), untilRelease);
  }
}
