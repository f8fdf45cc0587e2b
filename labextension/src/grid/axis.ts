import { clamp } from "./selection";

/** Browsers lose precision in scroll positions well before they refuse to make an element larger. */
const MAX_SCROLL_PIXELS = 4_000_000;

/**
 * One direction of scrolling: the first row or column in view, and the scroll bar position that stands for it.
 * The index is the truth, so that each row is reachable even where one pixel of scrolling covers several.
 */
export class Axis {
  first = 0;
  private lastFirst = 0;
  private stepPixels = 1;
  private wheelRemainder = 0;

  /** How far the scroll bar travels, in pixels. */
  get range(): number {
    return Math.min(this.lastFirst * this.stepPixels, MAX_SCROLL_PIXELS);
  }

  /** Whether scrolling natively would move too fast, and so skip cells. */
  get isCompressed(): boolean {
    return this.lastFirst * this.stepPixels > MAX_SCROLL_PIXELS;
  }

  get offset(): number {
    return this.lastFirst === 0 ? 0 : (this.first / this.lastFirst) * this.range;
  }

  /** Sets the greatest value of `first`. A view that was at the end stays at the end. */
  resize(lastFirst: number, stepPixels: number): void {
    const wasAtEnd = this.first > 0 && this.first === this.lastFirst;
    this.lastFirst = Math.max(0, lastFirst);
    this.stepPixels = stepPixels;
    this.moveTo(wasAtEnd ? this.lastFirst : this.first);
  }

  moveTo(first: number): void {
    this.first = clamp(first, 0, this.lastFirst);
  }

  /** The value of `first` that a scroll bar position stands for. */
  firstAt(offset: number): number {
    // Zoom can leave the bar a fraction of a pixel short of its end.
    return offset >= this.range - 1 ? this.lastFirst : Math.round((Math.max(0, offset) / this.range) * this.lastFirst);
  }

  /** Moves as far as `pixels` of uncompressed scrolling would. Tells whether there was room to move that way. */
  wheel(pixels: number): boolean {
    if (pixels === 0 || this.first === (pixels < 0 ? 0 : this.lastFirst)) return false;
    this.wheelRemainder += pixels;
    const steps = Math.trunc(this.wheelRemainder / this.stepPixels);
    this.wheelRemainder -= steps * this.stepPixels;
    this.moveTo(this.first + steps);
    return true;
  }
}
