import { scaleLinear } from 'd3-scale';
import type { Frame } from './frame.ts';
import type { Easel } from './marks.ts';
import type { Palette } from './palette.ts';
import { cleared } from './plane.tsx';
import type { Projection } from './projection.ts';

const STEPS_PER_FRAME = 5_000;
const SHADES = 10;

interface Picture {
  readonly context: CanvasRenderingContext2D;
  readonly frame: Frame;
  readonly palette: Palette;
  /** How many paths it has so far. */
  drawn: number;
}

/** The colour of a path as the share of its way goes from 0 to 1. */
export function shadesOf({ good, violet, accent }: Palette): (share: number) => string {
  return scaleLinear([0, 0.5, 1], [good, violet, accent]);
}

/**
 * All paths, whole and faint. There may be a hundred thousand steps, so they go into a picture that is kept, a few in
 * each animation frame. After a zoom the old picture is stretched until the new one is ready.
 */
export class Trails {
  private finished?: Picture;
  private draft?: Picture;

  constructor(private readonly projection: Projection) {}

  /** Returns true while there is more to draw. */
  draw({ context, frame, palette }: Easel): boolean {
    const fits = (picture?: Picture): boolean =>
      picture?.frame.key === frame.key && picture.palette === palette;
    if (fits(this.finished)) this.draft = undefined;
    else {
      const canvas = this.draft?.context.canvas ?? document.createElement('canvas');
      if (!this.draft || !fits(this.draft))
        this.draft = { context: cleared(canvas, frame), frame, palette, drawn: 0 };
      this.extend(this.draft);
      if (this.draft.drawn === this.projection.pathCount)
        [this.finished, this.draft] = [this.draft, undefined];
    }
    const shown = (this.finished ?? this.draft) as Picture;
    const [left, right] = [0, shown.frame.width].map((pixel) => frame.x(shown.frame.x.invert(pixel)));
    const [top, bottom] = [0, shown.frame.height].map((pixel) => frame.y(shown.frame.y.invert(pixel)));
    context.drawImage(shown.context.canvas, left, top, right - left, bottom - top);
    return this.draft !== undefined;
  }

  private extend(picture: Picture): void {
    const { projection } = this;
    const { context, frame, palette, drawn: first } = picture;
    const [shade, span] = [shadesOf(palette), projection.leg.stageCount / SHADES];
    const enough = projection.firstStep(first) + STEPS_PER_FRAME;
    context.globalAlpha = Math.max(0.07, Math.min(0.6, 2.6 / Math.sqrt(projection.pathCount)));
    // A line of one pixel is drawn many times faster than a wider one.
    context.lineWidth = projection.pathCount <= 50 ? 1.5 : 1 / devicePixelRatio;
    for (; picture.drawn < projection.pathCount && projection.firstStep(picture.drawn) < enough; )
      picture.drawn++;
    for (let band = 0; band < SHADES; band++) {
      context.strokeStyle = shade((band + 0.5) / SHADES);
      for (let path = first; path < picture.drawn; path++) {
        context.beginPath();
        projection.trace(context, frame, path, band * span, (band + 1) * span);
        context.stroke();
      }
    }
  }
}
