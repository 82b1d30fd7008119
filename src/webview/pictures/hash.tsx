import type { HashPicture } from '../../engine/trace/playback';
import { Box, BOX_HEIGHT, Label, textWidth, type Drawing, type DrawOptions } from './shapes';

const CELL = 23;
const LINE = BOX_HEIGHT + 18;

/** The key's bytes, those being taken in highlighted, over the state of the hash. */
export function drawHash(
  { bytes, first, length, isText, from, read, state }: HashPicture,
  options: DrawOptions,
): Drawing {
  const perLine = Math.max(4, Math.floor((options.width - 16) / (CELL - 1)));
  const left = first > 0 ? 10 : 0;
  const placeOf = (index: number): { x: number; y: number } => ({
    x: left + (index % perLine) * (CELL - 1),
    y: Math.floor(index / perLine) * LINE,
  });
  const shapes = bytes.map((byte, index) => {
    const { x, y } = placeOf(index);
    const hex = byte.toString(16).padStart(2, '0');
    const isPrintable = isText && byte >= 0x20 && byte < 0x7f;
    const kind = first + index >= read ? 'empty' : first + index >= from ? 'look' : undefined;
    return [
      <Box
        x={x}
        y={y}
        width={CELL}
        radius={0}
        kind={kind}
        text={isPrintable ? String.fromCharCode(byte) : hex}
      />,
      isPrintable && (
        <Label x={x + CELL / 2} y={y + BOX_HEIGHT + 8} anchor="middle">
          {byte}
        </Label>
      ),
    ];
  });
  const end = placeOf(Math.max(0, bytes.length - 1));
  const stateText = `h = ${state === undefined ? '…' : `0x${state}`}`;
  const stateWidth = textWidth(stateText) + 14;
  const marks = [
    first > 0 && (
      <Label x={0} y={BOX_HEIGHT / 2}>
        …
      </Label>
    ),
    first + bytes.length < length && (
      <Label x={end.x + CELL + 2} y={end.y + BOX_HEIGHT / 2}>
        …
      </Label>
    ),
    <Box
      x={0}
      y={end.y + LINE + 2}
      width={stateWidth}
      text={stateText}
      kind={state !== undefined && from === length ? 'hit' : 'head'}
    />,
  ];
  return {
    width: Math.max(stateWidth, left + Math.min(perLine, bytes.length) * (CELL - 1) + 12),
    height: end.y + LINE + BOX_HEIGHT + 4,
    shapes: [shapes, marks],
  };
}
