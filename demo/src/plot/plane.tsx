import { select } from 'd3-selection';
import { zoom, zoomIdentity, zoomTransform } from 'd3-zoom';
import type { TargetedKeyboardEvent, VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { IconButton } from '../page/icon.tsx';
import { type Box, padded, union } from './box.ts';
import { type Frame, frameOf } from './frame.ts';
import { drawGrid, type Easel } from './marks.ts';
import { type Palette, usePalette } from './palette.ts';

const ZOOM_STEP = 1.6;
const PAN_PIXELS = 40;
export const ARROWS: Readonly<Record<string, readonly [across: number, down: number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

interface Props {
  /** What it shows, for those who cannot see it. */
  readonly label: string;
  readonly across: string;
  readonly up: string;
  readonly box: Box;
  /** While this stays the same, the zoom is kept and the box only grows, so that a slider does not shake the picture. */
  readonly subject: string;
  readonly isSquare?: boolean;
  /** It has no grid, since its axes are not the unknowns. */
  readonly isBare?: boolean;
  readonly margin?: number;
  /** Returns true if it has more to draw in the next animation frame. */
  draw(easel: Easel): boolean;
  onPick?(pixel: readonly number[], frame: Frame): void;
}

/** A plot with axes, which pointer, fingers and keys can pan and zoom. */
export function Plane(props: Props): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const painter = useMemo(() => new Painter(), []);
  const colours = usePalette();
  useLayoutEffect(() => painter.attach(canvas.current as HTMLCanvasElement), [painter]);
  useLayoutEffect(() => painter.show(props, colours));
  return (
    <div class="plane">
      <canvas
        ref={canvas}
        role="img"
        tabIndex={0}
        aria-label={`${props.label}. Arrow keys pan, plus and minus zoom, and 0 fits.`}
        onKeyDown={(event) => painter.press(event)}
        onClick={({ offsetX, offsetY }) => painter.frame && props.onPick?.([offsetX, offsetY], painter.frame)}
      />
      <span class="axis-name up">{props.up}</span>
      <span class="axis-name across">{props.across}</span>
      <div class="zoom">
        <IconButton name="plus" label="Zoom in" onClick={() => painter.scaleBy(ZOOM_STEP)} />
        <IconButton name="minus" label="Zoom out" onClick={() => painter.scaleBy(1 / ZOOM_STEP)} />
        <IconButton name="fit" label="Fit" onClick={() => painter.fit()} />
      </div>
    </div>
  );
}

class Painter {
  frame?: Frame;
  private canvas!: HTMLCanvasElement;
  private props!: Props;
  private palette!: Palette;
  private home!: Box;
  private request = 0;
  private readonly gestures = zoom<HTMLCanvasElement, unknown>()
    .scaleExtent([1e-6, 1e9])
    .clickDistance(4)
    .filter((event) => this.isMeantForPlot(event))
    .on('zoom', () => this.repaint());

  attach(canvas: HTMLCanvasElement): () => void {
    this.canvas = canvas;
    select(canvas).call(this.gestures).on('dblclick.zoom', null);
    const observer = new ResizeObserver(() => this.repaint());
    observer.observe(canvas);
    void document.fonts.ready.then(() => this.repaint());
    return () => {
      observer.disconnect();
      cancelAnimationFrame(this.request);
    };
  }

  show(props: Props, colours: Palette): void {
    const isNew = props.subject !== this.props?.subject;
    [this.props, this.palette] = [props, colours];
    if (isNew) this.fit();
    else if (zoomTransform(this.canvas) === zoomIdentity) this.home = union(this.home, props.box);
    this.repaint();
  }

  fit(): void {
    this.home = this.props.box;
    this.gestures.transform(select(this.canvas), zoomIdentity);
  }

  scaleBy(factor: number): void {
    this.gestures.scaleBy(select(this.canvas), factor);
  }

  press(event: TargetedKeyboardEvent<HTMLCanvasElement>): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const [across, down] = ARROWS[event.key] ?? [];
    const step = -PAN_PIXELS / zoomTransform(this.canvas).k;
    if (across !== undefined) this.gestures.translateBy(select(this.canvas), step * across, step * down);
    else if (event.key === '+' || event.key === '=') this.scaleBy(ZOOM_STEP);
    else if (event.key === '-') this.scaleBy(1 / ZOOM_STEP);
    else if (event.key === '0') this.fit();
    else return;
    event.preventDefault();
  }

  /** One finger scrolls the page, and so does the wheel until the plot has been clicked. */
  private isMeantForPlot(event: Event): boolean {
    if (event instanceof WheelEvent) return event.ctrlKey || document.activeElement === this.canvas;
    if (!(event instanceof MouseEvent)) return (event as TouchEvent).touches.length > 1;
    this.canvas.focus({ preventScroll: true });
    return event.button === 0;
  }

  private repaint(): void {
    this.request ||= requestAnimationFrame(() => {
      this.request = 0;
      if (this.canvas.isConnected && this.paint()) this.repaint();
    });
  }

  private paint(): boolean {
    const { canvas, palette, props } = this;
    const { isSquare = false, margin = 0.07 } = props;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight];
    const frame = frameOf(
      width,
      height,
      padded(this.home, margin, isSquare),
      isSquare,
      zoomTransform(canvas),
    );
    this.frame = frame;
    const context = cleared(canvas, frame);
    if (!props.isBare) drawGrid({ context, frame, palette });
    context.beginPath();
    context.rect(frame.area.x, frame.area.y, frame.area.width, frame.area.height);
    context.clip();
    return props.draw({ context, frame, palette });
  }
}

/** A blank canvas for a frame, sharp on this screen. */
export function cleared(canvas: HTMLCanvasElement, { width, height }: Frame): CanvasRenderingContext2D {
  canvas.width = Math.max(1, Math.round(width * devicePixelRatio));
  canvas.height = Math.max(1, Math.round(height * devicePixelRatio));
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  context.scale(devicePixelRatio, devicePixelRatio);
  context.lineJoin = 'round';
  return context;
}
