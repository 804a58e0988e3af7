/** What tells the runs of a study with `vary` apart. */
import { type Table, text } from './column.ts';

export const VARIANTS = {
  name: 'variants',
  row: 'a variant of a study with `vary`, and a key that is varied',
  groupRows: 1000,
  columns: {
    variant_of: text('The name of the study with `vary`'),
    variant: text("The variant's name, which is `study` in every table"),
    variant_run: text("The variant's run, which is `run` in every table"),
    key: text('As `vary` has it, such as `estimate.window`'),
    value: text('Text as it is, and any other value as JSON'),
  },
} as const satisfies Table;
