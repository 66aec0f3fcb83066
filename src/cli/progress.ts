import type { Progress } from '../solve/options.ts';

export interface ProgressDisplay {
  update(progress: Progress): void;
  stop(): void;
}

/** A solve that is over sooner shows no bar. */
const PATIENCE_MILLISECONDS = 300;

/** A bar on standard error, if that is a terminal. */
export async function progressDisplay(): Promise<ProgressDisplay> {
  if (!process.stderr.isTTY) return { update() {}, stop() {} };
  const { SingleBar, Presets } = (await import('cli-progress')).default;
  // Line wrapping is left alone, since Ctrl-C would leave it switched off.
  const options = {
    format: '{phase} {bar} {percentage}% {detail}',
    clearOnComplete: true,
    linewrap: true,
    barsize: 30,
  };
  const bar = new SingleBar(options, Presets.shades_classic);
  const due = performance.now() + PATIENCE_MILLISECONDS;
  let latest: Progress = { phase: 'planning', done: 0, total: 0 };
  let isShown = false;
  const draw = (): void => {
    if (performance.now() < due) return;
    const { phase, done, total, dimension } = latest;
    const payload = {
      phase: dimension === undefined ? phase : `dimension ${dimension}: ${phase}`,
      detail: total > 0 ? `of ${total} paths` : '',
    };
    if (!isShown) bar.start(1, 0, payload);
    isShown = true;
    bar.update(done / (total || 1), payload);
  };
  const timer = setInterval(draw, 100);
  return {
    update(progress) {
      latest = progress;
    },
    stop() {
      clearInterval(timer);
      bar.stop();
    },
  };
}

/** Rows done, their rate and, if their number can be estimated, the time left. */
export async function rowDisplay(): Promise<{ update(done: number, total?: number): void; stop(): void }> {
  if (!process.stderr.isTTY) return { update() {}, stop() {} };
  const { SingleBar, Presets } = (await import('cli-progress')).default;
  const bar = new SingleBar(
    { format: '{bar} {detail}', clearOnComplete: true, linewrap: true, barsize: 30 },
    Presets.shades_classic,
  );
  const began = performance.now();
  bar.start(1, 0, { detail: '' });
  return {
    update(done, total) {
      const rate = (1000 * done) / (performance.now() - began);
      const seconds = Math.round(((total ?? 0) - done) / rate);
      const left =
        total === undefined
          ? ''
          : `, ${seconds < 120 ? `${seconds} s` : `${Math.round(seconds / 60)} min`} left`;
      bar.update(total ? done / total : 0, { detail: `${done} rows, ${Math.round(rate)} a second${left}` });
    },
    stop: () => bar.stop(),
  };
}
