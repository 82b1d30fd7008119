import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Button, IconButton } from '../controls/buttons';
import { send } from '../host';

const SVG_NAMESPACE = 'http://www.w3.org/2000/svg';
const PNG_SCALE = 3;
const LONGEST_PNG_SIDE = 8000;
const MARGIN = 8;
const STYLES = [
  'fill',
  'fill-opacity',
  'stroke',
  'stroke-width',
  'stroke-opacity',
  'stroke-dasharray',
  'opacity',
];
const TEXT_STYLES = [
  'font-family',
  'font-size',
  'font-weight',
  'text-anchor',
  'dominant-baseline',
  'paint-order',
  'white-space',
];

export function svgElement(name: string, attributes: Record<string, string | number>): SVGElement {
  const element = document.createElementNS(SVG_NAMESPACE, name);
  for (const [attribute, value] of Object.entries(attributes)) element.setAttribute(attribute, String(value));
  return element;
}

export interface Exported {
  width: number;
  height: number;
  content: Element[];
  caption?: string;
}

/** The picture inside an element, with the theme's styles written into it. */
export function svgIn(holder: Element | null): Exported | undefined {
  const svg = holder?.querySelector('svg');
  if (!svg) return undefined;
  const copy = svg.cloneNode(true) as SVGSVGElement;
  const copies = copy.querySelectorAll('*');
  svg.querySelectorAll('*').forEach((original, index) => {
    const style = getComputedStyle(original);
    for (const name of original.tagName === 'text' ? [...STYLES, ...TEXT_STYLES] : STYLES)
      copies[index].setAttribute(name, style.getPropertyValue(name));
  });
  const { width, height } = svg.viewBox.baseVal;
  return { width, height, content: [...copy.children], caption: svg.getAttribute('aria-label') ?? undefined };
}

function documentOf({ width, height, content, caption = '' }: Exported): SVGElement {
  const size = { width: Math.ceil(width + 2 * MARGIN), height: Math.ceil(height + 2 * MARGIN) };
  const svg = svgElement('svg', { ...size, viewBox: `${-MARGIN} ${-MARGIN} ${size.width} ${size.height}` });
  const title = Object.assign(svgElement('title', {}), { textContent: caption });
  const fill = getComputedStyle(document.body).getPropertyValue('--vscode-editor-background');
  svg.append(title, svgElement('rect', { x: -MARGIN, y: -MARGIN, ...size, fill }), ...content);
  for (const element of svg.querySelectorAll('*'))
    for (const paint of ['fill', 'stroke']) simplify(element, paint);
  return svg;
}

/** A browser gives a mixed colour as `color(srgb …)`, which other programs draw as black. */
function simplify(element: Element, paint: string): void {
  const [, parts] = /^color\(srgb (.*)\)$/.exec(element.getAttribute(paint) ?? '') ?? [];
  if (parts === undefined) return;
  const [red, green, blue, alpha = 1] = parts.split(/[ /]+/).map(Number);
  element.setAttribute(
    paint,
    `rgb(${[red, green, blue].map((share) => Math.round(255 * share)).join(', ')})`,
  );
  element.setAttribute(
    `${paint}-opacity`,
    String(alpha * Number(element.getAttribute(`${paint}-opacity`) ?? 1)),
  );
}

async function save(name: string, format: 'svg' | 'png', picture: Exported): Promise<void> {
  const bytes = new TextEncoder().encode(new XMLSerializer().serializeToString(documentOf(picture)));
  let base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  if (format === 'png') {
    const image = Object.assign(new Image(), { src: `data:image/svg+xml;base64,${base64}` });
    await image.decode();
    const scale = Math.min(PNG_SCALE, LONGEST_PNG_SIDE / Math.max(image.width, image.height));
    const canvas = Object.assign(document.createElement('canvas'), {
      width: image.width * scale,
      height: image.height * scale,
    });
    canvas.getContext('2d')!.drawImage(image, 0, 0, canvas.width, canvas.height);
    base64 = canvas.toDataURL().split(',')[1];
  }
  send({ type: 'savePicture', name: `hashscope-${name}`, format, base64 });
}

export function SaveButtons({ name, draw }: { name: string; draw: () => Exported | undefined }): JSX.Element {
  const [isAsking, ask] = useState(false);
  const saveAs = (format: 'svg' | 'png'): void => {
    const picture = draw();
    ask(false);
    if (picture) void save(name, format, picture);
  };
  return (
    <>
      <IconButton
        icon="device-camera"
        label={`Save the ${name} as a picture`}
        onClick={() => ask(!isAsking)}
      />
      {isAsking &&
        (['svg', 'png'] as const).map((format) => (
          <Button key={format} kind="link" onClick={() => saveAs(format)}>
            {format.toUpperCase()}
          </Button>
        ))}
    </>
  );
}
