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
  actions?: ComponentChildren;
  children: ComponentChildren;
}

const honoured = new WeakSet<object>();

/** A closed section draws nothing, and so asks the worker for nothing. */
export function Section({ id, title, note, startsClosed, actions, children }: SectionProps): JSX.Element {
  const [isOpen, setOpen] = useKept(`open ${id}`, !startsClosed);
  const { reveal } = useReceived();
  const element = useRef<HTMLElement>(null);
  useEffect(() => {
    if (reveal?.section !== id || honoured.has(reveal)) return;
    honoured.add(reveal);
    setOpen(true);
    requestAnimationFrame(() => {
      const { top, bottom } = element.current?.getBoundingClientRect() ?? { top: 0, bottom: 0 };
      if (top < 0 || (bottom > innerHeight && top > innerHeight / 3))
        element.current?.scrollIntoView({ behavior: prefersStillness() ? 'auto' : 'smooth' });
    });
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
