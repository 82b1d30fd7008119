import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { clamp } from '../../engine/util/numbers';
import type { Position, Viewport } from './viewport';

const LIST_ROW = 26;
/** A press that moves less than this is a click. */
const DRAG_PIXELS = 4;
const ZOOM_WHEEL_PIXELS = 40;

export interface MapControls {
  viewport: Viewport;
  selected?: number;
  move(position: Position | undefined): void;
  /** Selects the worst bucket of the cell that holds this one. */
  select(bucket: number): void;
  hover(bucket: number | undefined): void;
}

/** Mouse, wheel and keyboard. The wheel is left to the page unless there is somewhere to pan to. */
export function useGestures(controls: MapControls): JSX.HTMLAttributes<HTMLDivElement> {
  const { viewport, selected } = controls;
  const press = useRef<{ y: number; top: number; hasMoved: boolean } | undefined>(undefined);
  const wheeled = useRef(0);
  const rowHeight = viewport.span === 1 ? LIST_ROW : viewport.cell;
  const bucketUnder = ({
    clientX,
    clientY,
    currentTarget,
  }: JSX.TargetedMouseEvent<HTMLDivElement>): number | undefined => {
    const { left, top } = currentTarget.getBoundingClientRect();
    const bucket = viewport.bucketAt(clientX - left, clientY - top);
    return viewport.span > 1 && bucket >= 0 && bucket < viewport.end ? bucket : undefined;
  };

  return {
    onPointerDown: ({ clientY }) => (press.current = { y: clientY, top: viewport.top, hasMoved: false }),
    onPointerLeave: () => controls.hover(undefined),
    onPointerMove(event) {
      const start = event.buttons === 1 ? press.current : undefined;
      if (!start || viewport.showsAll || (!start.hasMoved && Math.abs(event.clientY - start.y) < DRAG_PIXELS))
        return controls.hover(bucketUnder(event));
      start.hasMoved = true;
      event.currentTarget.setPointerCapture(event.pointerId);
      controls.move({
        span: viewport.span,
        top: start.top + Math.round((start.y - event.clientY) / rowHeight) * viewport.span,
      });
    },
    onClick(event) {
      const bucket = bucketUnder(event);
      if (bucket !== undefined && !press.current?.hasMoved) controls.select(bucket);
    },
    onDblClick: (event) => controls.move(viewport.zoomed('in', selected ?? bucketUnder(event))),
    onWheel(event) {
      const zooms = event.ctrlKey || event.metaKey;
      if (!zooms && (event.deltaY < 0 ? viewport.top === 0 : viewport.end === viewport.buckets)) return;
      event.preventDefault();
      const steps = Math.trunc((wheeled.current += event.deltaY) / (zooms ? ZOOM_WHEEL_PIXELS : rowHeight));
      if (steps === 0) return;
      wheeled.current = 0;
      controls.move(
        zooms ? viewport.zoomed(steps < 0 ? 'in' : 'out', bucketUnder(event)) : viewport.panned(steps),
      );
    },
    onKeyDown(event) {
      const { per, span, rows, buckets } = viewport;
      const distances: Partial<Record<string, number>> = {
        ArrowLeft: -per,
        ArrowRight: per,
        ArrowUp: -span,
        ArrowDown: span,
        PageUp: -span * rows,
        PageDown: span * rows,
        Home: -buckets,
        End: buckets,
      };
      const distance = distances[event.key];
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      if (distance !== undefined)
        controls.select(
          clamp((selected ?? viewport.top - (event.key === 'End' ? 0 : distance)) + distance, 0, buckets - 1),
        );
      else if (['+', '=', 'Enter'].includes(event.key)) controls.move(viewport.zoomed('in', selected));
      else if (event.key === '-') controls.move(viewport.zoomed('out', selected));
      else if (event.key === '0') controls.move(undefined);
      else return;
      event.preventDefault();
    },
  };
}
