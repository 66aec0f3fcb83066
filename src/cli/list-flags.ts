// What the commands that work on a stored decomposition share.
import { type Command, Option } from 'commander';
import type { ListFormat } from '../write/components.ts';
import { endingOf, misleadingEnding } from './files.ts';
import { type DeviceFlags, type LimitFlags, withDeviceFlags, withLimitFlags } from './flags.ts';
import { warn } from './terminal.ts';

export interface ListFlags extends DeviceFlags, LimitFlags {
  readonly format?: ListFormat;
  readonly json?: boolean;
  readonly output?: string;
}

export function withListFlags(command: Command): Command {
  command
    .addOption(
      new Option('--format <format>', 'of the output (default: table, unless the file ends in .json or .csv)')
        .choices(['table', 'json', 'csv'])
        .conflicts('json'),
    )
    .option('--json', 'short for --format json')
    .option('-o, --output <file>', 'write the results to a file');
  return withLimitFlags(withDeviceFlags(command));
}

export function listFormatOf({ format, json, output }: ListFlags): ListFormat {
  const chosen = format ?? (json ? 'json' : (endingOf(output, ['json', 'csv']) ?? 'table'));
  warn(misleadingEnding(output, chosen));
  return chosen;
}
