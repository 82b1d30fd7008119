import type { JSX } from 'preact';
import { useLayoutEffect, useMemo } from 'preact/hooks';
import type { Picture } from '../../engine/trace/playback';
import { clamp } from '../../engine/util/numbers';
import { useTheme, useWidth } from '../hooks';
import { drawChains } from './chains';
import { drawDiagram } from './diagram';
import { drawHash } from './hash';
import type { Drawing, DrawOptions } from './shapes';
import { drawSlots } from './slots';

/** For a projector, a picture is enlarged by up to this much, and to about this height. */
const [MOST_SCALE, LARGE_HEIGHT] = [2, 380];
/** A picture that is a little too wide shrinks; one that is wider still scrolls. */
const LEAST_SCALE = 0.8;

function draw(picture: Picture, options: DrawOptions): Drawing {
  if (picture.kind === 'hash') return drawHash(picture, options);
  if (picture.kind === 'diagram') return drawDiagram(picture, options);
  return picture.layout === 'chains' ? drawChains(picture, options) : drawSlots(picture, options);
}

export function PictureView({
  picture,
  label,
  isLarge,
  ...options
}: Omit<DrawOptions, 'width'> & { picture: Picture; label: string; isLarge?: boolean }): JSX.Element {
  const [holder, width] = useWidth();
  const theme = useTheme();
  const drawing = useMemo(
    () => (width > 0 ? draw(picture, { ...options, width }) : undefined),
    [picture, width, theme],
  );
  const fit = drawing ? width / drawing.width : 1;
  const scale = clamp(
    fit,
    LEAST_SCALE,
    isLarge && drawing ? clamp(LARGE_HEIGHT / drawing.height, 1, MOST_SCALE) : 1,
  );

  useLayoutEffect(() => {
    const frame = holder.current!;
    const focus =
      frame.querySelector('.look, .hit, .miss, .change') ??
      (frame.scrollLeft === 0 ? frame.querySelector('.root') : null);
    if (!focus) return;
    const [inner, outer] = [focus.getBoundingClientRect(), frame.getBoundingClientRect()];
    if (inner.left < outer.left || inner.right > outer.right)
      frame.scrollLeft += (inner.left + inner.right - outer.left - outer.right) / 2;
    if (inner.top < outer.top || inner.bottom > outer.bottom)
      frame.scrollTop += (inner.top + inner.bottom - outer.top - outer.bottom) / 2;
  }, [drawing]);

  const scrolls = picture.kind === 'diagram' || fit < LEAST_SCALE;
  return (
    <div ref={holder} class={scrolls ? 'picture scrolls' : 'picture'} tabIndex={scrolls ? 0 : undefined}>
      {drawing && (
        <svg
          role={options.keys === 'focusable' ? 'group' : 'img'}
          aria-label={label}
          viewBox={`0 0 ${drawing.width} ${drawing.height}`}
          width={Math.floor(drawing.width * scale)}
          height={drawing.height * scale}
        >
          {drawing.shapes}
        </svg>
      )}
    </div>
  );
}
