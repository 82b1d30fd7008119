import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import type { Diagram } from '../../engine/trace/playback';
import { IconButton } from '../controls/buttons';
import { Section } from '../controls/section';
import { useQuery } from '../hooks';
import { useKept, useReceived } from '../host';
import { PictureView } from '../pictures/picture';
import { SaveButtons, svgIn } from '../pictures/save';
import { ChangeLegend } from './lists';

/** A list, tree or graph. A large one opens collapsed; choosing a dashed node shows more of it. */
export function Structure({ diagram }: { diagram: Diagram }): JSX.Element {
  const { header, summary } = useReceived();
  const about = `${header?.id} ${header?.kind}`;
  const [kept, keep] = useKept('opened nodes', { about, nodes: [] as string[] });
  const opened = kept.about === about ? kept.nodes : [];
  const { result } = useQuery('diagram', opened);
  const holder = useRef<HTMLDivElement>(null);
  const actions = (
    <>
      {opened.length > 0 && (
        <IconButton icon="collapse-all" label="Collapse" onClick={() => keep({ about, nodes: [] })} />
      )}
      <SaveButtons name="structure" draw={() => svgIn(holder.current)} />
    </>
  );
  return (
    <Section id="structure" title="Structure" actions={actions}>
      <div ref={holder}>
        <PictureView
          picture={result ?? diagram}
          label="The structure"
          keys="focusable"
          onOpen={(node) => keep({ about, nodes: [...opened, node] })}
        />
      </div>
      {(result ?? diagram).nodes.some(({ collapsed }) => collapsed) && (
        <p class="hint">Choose a dashed node to see more.</p>
      )}
      {summary?.guess && <ChangeLegend />}
    </Section>
  );
}
