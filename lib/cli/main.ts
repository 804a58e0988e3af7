#!/usr/bin/env node
/** The `frontier` command. Each command's code loads only when it is asked for. */
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { FrontierError, InputError } from '../errors.ts';
import { VERSION } from '../pipeline/version.ts';

const EXIT = { failure: 1, badInput: 2 };

function wholeNumber(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number.');
}

function decimal(text: string): number {
  const [, digits, percent] = /^([-+]?(?:\d[\d_]*\.?\d*|\.\d+)(?:e[-+]?\d+)?)(%?)$/i.exec(text) ?? [];
  if (digits) return Number(digits.replaceAll('_', '')) / (percent ? 100 : 1);
  throw new InvalidArgumentError('Give a number such as 0.08, 8% or 1_000_000.');
}

function totalVolatility(text: string): number | 'benchmark' {
  if (text === 'benchmark') return text;
  if (/^[a-z]/i.test(text)) throw new InvalidArgumentError('Give a number such as 15%, or benchmark.');
  return decimal(text);
}

const LIST_OPTIONS = ['missingValues', 'cashRow', 'skipRow', 'priceScale', 'rate'];
const NUMBER_OPTIONS = ['sheet', 'firstLine', 'lastLine'];

/** Adds one `--read option=value` to those before it. */
function readOption(text: string, options: Record<string, unknown> = {}): Record<string, unknown> {
  const [, option, value] = /^(\w+)=(.+)$/s.exec(text) ?? [];
  if (!option) throw new InvalidArgumentError('Give an option and its value, such as decimal=.');
  const given = options[option];
  if (LIST_OPTIONS.includes(option))
    return { ...options, [option]: Array.isArray(given) ? [...given, value] : [value] };
  const setting = NUMBER_OPTIONS.includes(option) && /^\d+$/.test(value) ? Number(value) : value;
  if (given !== undefined && given !== setting) throw new InvalidArgumentError(`Give ${option} only once.`);
  return { ...options, [option]: setting };
}

const csv = () => new Option('--csv', 'print CSV that is safe to open in a spreadsheet').conflicts('json');

const program = new Command('frontier')
  .description('The exact efficient surface of risk, return and a score such as ESG.')
  .version(VERSION)
  .showHelpAfterError('(add --help for usage)')
  .addHelpText(
    'after',
    '\nExit codes: 0 done, 1 failure, 2 bad input or an infeasible study, 3 finished but some dates, accounts or variants failed, 4 a limit is breached.',
  )
  .exitOverride();

program
  .command('init')
  .description('write a commented study and generated sample data')
  .argument('[dir]', 'the folder to write to', '.')
  .addOption(
    new Option(
      '--template <name>',
      'index is a Paris-aligned fund that tracks a benchmark, global a fund in four currencies, and accounts a model with twenty accounts',
    )
      .choices(['basic', 'index', 'global', 'accounts'])
      .default('basic'),
  )
  .action(async (dir, options) => (await import('./init.ts')).init(dir, options));

program
  .command('check')
  .description('say what a study reads and drops, and the size of its run')
  .argument('<study>', 'a study file, YAML or JSON')
  .option('--json', 'print the result as JSON')
  .action(async (study, options) => (await import('./check.ts')).check(study, options));

program
  .command('run')
  .description('run a study on this machine, or resume it')
  .argument('<study>', 'a study file, YAML or JSON')
  .option('--out <dir>', 'the results folder', 'results')
  .option('--workers <n>', 'the most threads to solve on (default: as many as pay for themselves)', wholeNumber)
  .option('--json', "print the run's summary as JSON")
  .action(async (study, options) => (await import('./run.ts')).run(study, options));

program
  .command('query')
  .description('run SQL over the tables of every finished run')
  .argument('<sql>', 'the query, or - to read it from standard input; try "SHOW TABLES"')
  .option('--out <dir>', 'the results folder', 'results')
  .option('--json', 'print the rows as JSON')
  .addOption(csv())
  .action(async (sql, options) => (await import('./query.ts')).query(sql, options));

program
  .command('pick')
  .description('take one portfolio from a finished run, with its trade list')
  .argument('[study]', "a study's name or file, or a run's id")
  .argument('[run]', "a run's id (default: the latest)")
  .option('--out <dir>', 'the results folder', 'results')
  .option('--as-of <date>', "one of the run's dates (default: the last)")
  .option('--portfolio <name>', "a named portfolio (default: the study's first)")
  .option('--return <target>', 'the least risk for at least this expected return', decimal)
  .option('--volatility <target>', 'the most return for at most this volatility', decimal)
  .option('--tracking-error <target>', 'the same, in a study whose risk is relative to a benchmark', decimal)
  .option('--risk <target>', "the most return for at most this much of the study's downside measure", decimal)
  .option('--score <floor>', 'with a first score at least this good', decimal)
  .option(
    '--within-tracking-error <cap>',
    'with at most this tracking error against the benchmark, or else the reference',
    decimal,
  )
  .option(
    '--within-total-volatility <cap>',
    'with at most this total volatility, or "benchmark" for its own',
    totalVolatility,
  )
  .option('--level <index>', 'with --point, a cell of the grid, with its exact weights', decimal)
  .option('--point <index>', 'the index on that level; both count from 0', decimal)
  .option('--holdings <file>', "your positions: a broker's export, or a row an asset with shares, value or weight")
  .option('--read <option=value>', 'what cannot be detected of that file, such as sharesColumn=Held', readOption)
  .option('--cash <amount>', 'money to invest beside the positions', decimal)
  .option('--value <amount>', 'the value of the whole account', decimal)
  .option('--lot <shares>', 'trade in multiples of this (default: 1)', decimal)
  .option('--account <name>', "solve again for one of the study's accounts, with its exclusions and settings")
  .option('--from-holdings', 'solve again, counting turnover and costs from your positions')
  .option('--confirm-holdings', 'under strict, go on despite warnings about the file of positions')
  .option('--max-positions <n>', 'solve again, holding at most this many assets', wholeNumber)
  .option('--min-weight <size>', 'solve again, holding each asset at this size or not at all', decimal)
  .option('--min-trade <size>', 'solve again from your positions, with no trade below this share of them', decimal)
  .option('--nodes <n>', 'the most nodes of the search within those three limits', wholeNumber)
  .option('--json', 'print the result as JSON')
  .addOption(csv())
  .action(async (study, run, options) => (await import('./pick.ts')).pick(study, run, options));

program
  .command('diff')
  .description('say why a portfolio changed between two runs')
  .argument('[study]', "a study's name or file")
  .argument('[earlier]', "a run's id or date (default: the run before the latest)")
  .argument('[later]', "a run's id or date (default: the latest)")
  .option('--out <dir>', 'the results folder', 'results')
  .option('--portfolio <name>', "a named portfolio (default: the study's first)")
  .option('--json', 'print the result as JSON')
  .action(async (_study, _earlier, _later, options, { args }) => (await import('./diff.ts')).diff(args, options));

program
  .command('compliance')
  .description("measure today's positions against every limit of a study, with nothing solved")
  .argument('<study>', 'a study file, YAML or JSON')
  .option('--holdings <file>', "your positions, as for pick (default: each of the study's accounts)")
  .option('--read <option=value>', 'what cannot be detected of that file, such as sharesColumn=Held', readOption)
  .option('--cash <amount>', 'money that is held beside the positions', decimal)
  .option('--value <amount>', 'the value of the whole account', decimal)
  .addOption(new Option('--account <name>', "only this one of the study's accounts, in full").conflicts('holdings'))
  .option('--as-of <date>', "the date of the prices and the limits (default: the data's last)")
  .option('--confirm-holdings', 'under strict, go on despite warnings about the file of positions')
  .option('--json', 'print the result as JSON')
  .action(async (study, options) => (await import('./compliance.ts')).compliance(study, options));

const onStack = (name: string, description: string, stackFlag = '--stack <name>') =>
  program
    .command(name)
    .description(description)
    .option(stackFlag, "the stack's name (default: FRONTIER_STACK, or FrontierSweep)")
    .option('--outputs <file>', 'read its outputs from the file that "cdk deploy --outputs-file" wrote')
    .option('--profile <name>', 'the AWS profile')
    .option('--region <name>', 'the AWS region');

const onRun = (name: string, description: string) =>
  onStack(name, description)
    .argument('[study]', "a study's name or file, or a run's id")
    .argument('[run]', "a run's id (default: the one started last)")
    .option('--json', 'print the result as JSON');

onStack('submit', 'check a study here, then run it on the deployed stack')
  .argument('<study>', 'a study file, YAML or JSON')
  .option('--wait', 'show progress until the run ends')
  .option('--nightly', 'also run it every night, on the data that is in the bucket then')
  .option('--replace-data', "with --nightly, put the study's files in place of what a feed has written")
  .option('--json', 'print the result as JSON')
  .action(async (study, options) => (await import('./submit.ts')).submit(study, options));

onStack('start', 'run a nightly study now, on the data that is in the bucket')
  .argument('<study>', "a study's name or file")
  .option('--wait', 'show progress until the run ends')
  .option('--json', 'print the result as JSON')
  .action(async (study, options) => (await import('./start.ts')).start(study, options));

onRun('status', "list the stack's runs and nightly studies, and why any failed").action(async (study, run, options) =>
  (await import('./status.ts')).status(study, run, options),
);

onRun('resume', 'redo what a run on the stack is missing')
  .option('--wait', 'show progress until the run ends')
  .action(async (study, run, options) => (await import('./resume.ts')).resume(study, run, options));

onRun('fetch', 'copy a complete run from the stack')
  .option('--out <dir>', 'the results folder', 'results')
  .action(async (study, run, options) => (await import('./fetch.ts')).fetch(study, run, options));

onStack('unregister', 'stop running a study every night')
  .argument('<study>', "a study's name or file")
  .action(async (study, options) => (await import('./unregister.ts')).unregister(study, options));

onStack('prune', 'list older runs, or delete them: here, or with --stack there', '--stack [name]')
  .argument('[study]', "a study's name or file (default: every study)")
  .requiredOption('--keep <n>', "how many of each study's latest runs stay", wholeNumber)
  .option('--yes', 'delete them')
  .addOption(
    new Option('--out <dir>', 'the results folder (default: results)').conflicts([
      'stack',
      'outputs',
      'profile',
      'region',
    ]),
  )
  .option('--json', 'print the result as JSON')
  .action(async (study, options) => (await import('./prune.ts')).prune(study, options));

// A reader such as `head` may stop listening.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : EXIT.badInput;
  else {
    // Anything but our own errors is a fault in this program, and its stack is what a report needs.
    console.error(error instanceof FrontierError ? error.message : error);
    process.exitCode = error instanceof InputError ? EXIT.badInput : EXIT.failure;
  }
}
