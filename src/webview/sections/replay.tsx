// The user's own code, replayed line by line.

import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { ReplaySummary, Scene } from '../../engine/recording/scene';
import { capitalise, formatCount } from '../../engine/util/format';
import { clamp } from '../../engine/util/numbers';
import { Button, IconButton } from '../controls/buttons';
import { Section } from '../controls/section';
import { useTheme, useWidth } from '../hooks';
import { query, send, useKept } from '../host';
import { SaveButtons, svgIn } from '../pictures/save';
import { drawScene } from '../pictures/scene';
import { withNames } from './findings';

const STEP_MS = 700;
/** In an editor tab the picture is enlarged, for a projector. */
const [LARGE_SCALE, LEAST_SCALE] = [1.4, 0.75];

/** While one step is being fetched, only the latest of those dragged past is kept. */
function useScene(step: number, replayId: number): Scene | undefined {
  const [scene, setScene] = useState<Scene>();
  const state = useRef({ wanted: step, isBusy: false }).current;
  useEffect(() => {
    state.wanted = step;
    const fetch = async (): Promise<void> => {
      state.isBusy = true;
      for (let fetched = -1; fetched !== state.wanted;) {
        const next = await query('scene', (fetched = state.wanted)).catch(() => undefined);
        setScene(next);
        if (next) send({ type: 'markLine', location: next.location });
      }
      state.isBusy = false;
    };
    if (!state.isBusy) void fetch();
  }, [step, replayId]);
  return scene;
}

export function Replay({
  replay,
  isWide,
}: {
  replay: ReplaySummary & { id: number };
  isWide: boolean;
}): JSX.Element {
  const [kept, keep] = useKept('replay', { id: -1, step: 0 });
  const [isPlaying, setPlaying] = useState(false);
  const last = replay.count - 1;
  const step = kept.id === replay.id ? Math.min(kept.step, last) : replay.start;
  const scene = useScene(step, replay.id);
  const holder = useRef<HTMLDivElement>(null);
  const moveTo = (wanted: number, plays = false): void => {
    keep({ id: replay.id, step: clamp(wanted, 0, last) });
    setPlaying(plays && wanted < last);
  };
  useEffect(() => {
    const timer = isPlaying ? setTimeout(() => moveTo(step + 1, true), STEP_MS) : undefined;
    return () => clearTimeout(timer);
  }, [isPlaying, step]);
  const onKeyDown = (event: KeyboardEvent): void => {
    const wanted = { ArrowLeft: step - 1, ArrowRight: step + 1, Home: 0, End: last }[event.key];
    if (wanted === undefined || event.target instanceof HTMLInputElement) return;
    event.preventDefault();
    moveTo(wanted);
  };
  const actions = (
    <>
      <SaveButtons name="step" draw={() => svgIn(holder.current)} />
      <IconButton icon="close" label="Close the replay" onClick={() => send({ type: 'closeReplay' })} />
    </>
  );

  return (
    <Section id="replay" title="Replay" note={capitalise(replay.title)} actions={actions} fillsIn>
      <div class="player replay" onKeyDown={onKeyDown}>
        <div class="transport">
          <IconButton icon="debug-restart" label="First line" onClick={() => moveTo(0)} />
          <IconButton icon="chevron-left" label="Previous line" onClick={() => moveTo(step - 1)} />
          <IconButton
            icon={isPlaying ? 'debug-pause' : 'play'}
            label={isPlaying ? 'Pause the replay' : 'Play the replay'}
            onClick={() => moveTo(step === last ? 0 : step, !isPlaying)}
          />
          <IconButton icon="chevron-right" label="Next line" onClick={() => moveTo(step + 1)} />
          <input
            type="range"
            aria-label="Step of the replay"
            aria-valuetext={`${step + 1} of ${replay.count}`}
            min={0}
            max={last}
            value={step}
            onInput={({ currentTarget }) => moveTo(currentTarget.valueAsNumber)}
          />
          <span class="count">
            {formatCount(step + 1)}/{formatCount(replay.count)}
          </span>
        </div>
        {scene && (
          <Narration
            scene={scene}
            replay={replay}
            isPlaying={isPlaying}
            toCause={() => moveTo(replay.cause!)}
          />
        )}
        <div ref={holder}>{scene && <ScenePicture key={replay.id} scene={scene} isWide={isWide} />}</div>
        {scene && scene.legend.length > 0 && <p class="hint">{scene.legend.join('; ')}</p>}
        {scene?.output && <Output text={scene.output} />}
        {replay.part && <p class="hint">{replay.part}</p>}
      </div>
    </Section>
  );
}

function Narration({
  scene,
  replay: { cause },
  isPlaying,
  toCause,
}: {
  scene: Scene;
  replay: ReplaySummary;
  isPlaying: boolean;
  toCause: () => void;
}): JSX.Element {
  const isCause = scene.step === cause;
  return (
    <div aria-live={isPlaying ? 'off' : 'polite'} class="narration">
      <p class="did">{withNames(scene.text)}</p>
      <p class={isCause ? 'next cause-line' : 'next'} data-step={scene.step}>
        <span class="number">{scene.location.line}</span>
        <code>{scene.code}</code>
        {isCause && <strong>the cause</strong>}
        {cause !== undefined && !isCause && (
          <Button kind="link" onClick={toCause}>
            To the cause
          </Button>
        )}
      </p>
    </div>
  );
}

function ScenePicture({ scene, isWide }: { scene: Scene; isWide: boolean }): JSX.Element {
  const [holder, width] = useWidth();
  const stack = useRef({ width, height: 0 });
  useTheme();
  const most = isWide ? LARGE_SCALE : 1;
  if (stack.current.width !== width) stack.current = { width, height: 0 };
  const drawing =
    width > 0 ? drawScene(scene, Math.floor(width / most) - 1, stack.current.height) : undefined;
  stack.current.height = drawing?.stackHeight ?? 0;
  const scale = drawing ? clamp(width / drawing.width, LEAST_SCALE, most) : 1;
  return (
    <div ref={holder} class="picture scene scrolls" tabIndex={0}>
      {drawing && (
        <svg
          role="group"
          aria-label={`Memory before line ${scene.location.line}`}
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

function Output({ text }: { text: string }): JSX.Element {
  const element = useRef<HTMLPreElement>(null);
  useEffect(() => element.current!.scrollTo(0, element.current!.scrollHeight), [text]);
  return (
    <pre ref={element} class="printed scrolls" tabIndex={0} aria-label="What has been printed">
      {text}
    </pre>
  );
}
