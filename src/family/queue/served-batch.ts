import type { Settings } from '../../solve/options.ts';
import { counted } from '../../wording.ts';
import type { RowSolver } from '../row-solver.ts';
import type { Connection, Say } from './connection.ts';
import { packedSolutions, unpackedRows } from './packing.ts';
import { BatchKeys, FORMAT, type Header, LIFETIME_BEATS, type Report, type Unit } from './protocol.ts';
import { solverFor } from './solver-for.ts';

/** After so many, its coordinator may well be dead, and no more of its rows are taken. */
const SILENT_BEATS = 4;
/** The rest after a failure, which doubles with each further one. */
const [FIRST_REST_BEATS, LONGEST_REST_BEATS] = [1, 32];

export interface Workplace {
  readonly connection: Connection;
  readonly settings: Settings;
  readonly name: string;
  readonly say: Say;
}

/** One batch, as a worker sees it. */
export class ServedBatch {
  /** Since its coordinator was heard. */
  silentBeats = 0;
  private readonly keys: BatchKeys;
  private readonly held = new Set<number>();
  private readonly ending = new AbortController();
  private header: Header | null = null;
  private solver?: RowSolver;
  private appetite = 1;
  private notesSent = 0;
  private restBeats = 0;
  private nextRest = FIRST_REST_BEATS;

  constructor(
    id: string,
    private readonly workplace: Workplace,
  ) {
    this.keys = new BatchKeys(workplace.connection.redis, id);
  }

  /** How many blocks the worker should have in hand. */
  get width(): number {
    return this.solver?.width ?? 1;
  }

  /** As many units as make a block for the device whose turn it is, or as there are. */
  async take(): Promise<Unit[]> {
    const isOnTrial = this.nextRest > FIRST_REST_BEATS && this.held.size > 0;
    if (isOnTrial || this.restBeats > 0 || this.silentBeats > SILENT_BEATS) return [];
    this.header ??= await this.keys.readHeader();
    if (!this.header) return [];
    // A fault shows again in `solve`, where it is reported with a unit.
    const wanted = await this.unitsPerBlock(this.header).catch(() => 1);
    const units = (await this.keys.take(wanted)).map(
      (bytes) => this.workplace.connection.unpack(bytes) as Unit,
    );
    this.appetite = Math.max(this.appetite, wanted * this.width);
    for (const { number } of units) this.held.add(number);
    if (units.length > 0) this.sayHolding();
    return units;
  }

  async solve(units: readonly Unit[]): Promise<void> {
    const { say } = this.workplace;
    try {
      const header = this.header as Header;
      const solver = this.solverOf(header);
      const solved = await solver.solve(unpackedRows(units.map(({ rows }) => rows)));
      let first = 0;
      const answers = units.map(({ number, rows }): Report => {
        const solutions = packedSolutions(solved, first, rows.count, header.request.notation);
        first += rows.count;
        return { kind: 'solved', unit: number, solutions };
      });
      this.sendNotes(solver);
      await this.send(...answers);
      this.nextRest = FIRST_REST_BEATS;
      say(`Solved ${counted(first, 'row')}.`);
    } catch (error) {
      if (this.ending.signal.aborted) return;
      const cause = (error as Error).message;
      say(`A job failed: ${cause}`);
      this.restBeats = this.nextRest;
      this.nextRest = Math.min(2 * this.nextRest, LONGEST_REST_BEATS);
      for (const { number } of units) this.held.delete(number);
      await this.send({ kind: 'failed', units: units.map(({ number }) => number), cause }).catch(() => {});
    } finally {
      for (const { number } of units) this.held.delete(number);
    }
  }

  /** Returns whether the batch may still be there. */
  beat(): boolean {
    this.restBeats = Math.max(0, this.restBeats - 1);
    if (this.header) this.sayHolding();
    return ++this.silentBeats <= LIFETIME_BEATS;
  }

  end(): void {
    this.ending.abort();
    this.solver?.end();
  }

  private async unitsPerBlock(header: Header): Promise<number> {
    return Math.max(1, Math.floor((await this.solverOf(header).blockSize()) / header.unitRows));
  }

  private solverOf(header: Header): RowSolver {
    if (header.format !== FORMAT)
      throw new Error(
        `this worker reads batches of format ${FORMAT}, not ${header.format}: update the older side`,
      );
    if (!this.solver) {
      this.solver = solverFor(header, { ...this.workplace.settings, signal: this.ending.signal });
      // The first notes are about the problem's text, and the coordinator has them too.
      this.notesSent = this.solver.notes.length;
    }
    return this.solver;
  }

  private sendNotes({ notes }: RowSolver): void {
    for (const { message } of notes.slice(this.notesSent)) {
      this.workplace.say(`warning: ${message}`);
      this.send({ kind: 'note', message }).catch(() => {});
    }
    this.notesSent = notes.length;
  }

  private sayHolding(): void {
    this.send({ kind: 'holding', units: [...this.held], appetite: this.appetite }).catch(() => {});
  }

  private send(...reports: readonly Report[]): Promise<unknown> {
    const { connection, name } = this.workplace;
    return this.keys.reply(reports.map((report) => connection.pack({ ...report, worker: name })));
  }
}
