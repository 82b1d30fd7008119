import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { prefersStillness } from '../hooks';
import { useKept, useReceived } from '../host';
import { Icon } from './buttons';

interface SectionProps {
  id: string;
  title: string;
  /** Shown beside the title, even when the section is closed. */
  note?: string;
  startsClosed?: boolean;
  /** It is still filling in when it is revealed, so it goes to the top. */
  fillsIn?: boolean;
  actions?: ComponentChildren;
  children: ComponentChildren;
}

const [SETTLING_MS, FILLING_MS] = [2000, 20_000];
const MOVES = ['wheel', 'pointerdown', 'keydown'];

const honoured = new WeakSet<object>();

function bringIntoSight(section: HTMLElement, fillsIn = false): void {
  const block = fillsIn || section.offsetHeight > innerHeight ? 'start' : 'nearest';
  const { top } = section.getBoundingClientRect();
  if (block === 'start' && top >= 0 && top < innerHeight / 4) return;
  section.scrollIntoView({ block, behavior: prefersStillness() ? 'auto' : 'smooth' });
}

/** A closed section draws nothing, and so asks the worker for nothing. */
export function Section({
  id,
  title,
  note,
  startsClosed,
  fillsIn,
  actions,
  children,
}: SectionProps): JSX.Element {
  const [isOpen, setOpen] = useKept(`open ${id}`, !startsClosed);
  const { reveal } = useReceived();
  const element = useRef<HTMLElement>(null);
  useEffect(() => {
    if (reveal?.section !== id || honoured.has(reveal)) return;
    honoured.add(reveal);
    setOpen(true);
    // What was asked for, and what stands above it, may grow for a while. The user's own move ends the following.
    const observer = new ResizeObserver(() => bringIntoSight(element.current!, fillsIn));
    observer.observe(element.current!);
    observer.observe(element.current!.closest('main')!);
    const stop = (): void => {
      clearTimeout(timer);
      observer.disconnect();
      for (const move of MOVES) removeEventListener(move, stop);
    };
    const timer = setTimeout(stop, fillsIn ? FILLING_MS : SETTLING_MS);
    for (const move of MOVES) addEventListener(move, stop);
    return stop;
  }, [reveal]);
  return (
    <section ref={element} id={id} aria-label={title}>
      <div class="section-heading">
        <h2>
          <button type="button" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
            <Icon name={isOpen ? 'chevron-down' : 'chevron-right'} />
            <span class="title">{title}</span>
            {note && <span class="note">{note}</span>}
          </button>
        </h2>
        {isOpen && actions}
      </div>
      {isOpen && <div class="section-body">{children}</div>}
    </section>
  );
}

/** Something within a section that stays out of the way until it is wanted. */
export function Disclosure({
  id,
  title,
  children,
}: Pick<SectionProps, 'id' | 'title' | 'children'>): JSX.Element {
  const [isOpen, setOpen] = useKept(`open ${id}`, false);
  return (
    <div class="disclosure">
      <button type="button" class="link" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        <Icon name={isOpen ? 'chevron-down' : 'chevron-right'} />
        {title}
      </button>
      {isOpen && children}
    </div>
  );
}
