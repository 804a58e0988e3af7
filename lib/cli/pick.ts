/** frontier pick */
import type { PortfolioFigures } from '../frontier/portfolios/named.ts';
import type { ImpliedPreferences } from '../frontier/portfolios/preferences.ts';
import type { Picked } from '../pipeline/pick.ts';
import { type PickOptions, pickPortfolio } from '../runtime/local/pick.ts';
import type { TradeList } from '../trading/trade-list.ts';
import { listed } from '../words.ts';
import { chosenRun } from './choice.ts';
import { csvLines } from './csv.ts';
import { field, figure, grouped, indented, percent, printable, printed, warn } from './format.ts';

export async function pick(
  study: string | undefined,
  run: string | undefined,
  options: PickOptions & { json?: boolean; csv?: boolean },
): Promise<void> {
  const picked = await pickPortfolio({ ...options, ...(await chosenRun(study, run)) });
  const { tradeList } = picked;
  const breaches = tradeList?.breaches.map(({ constraint, by }) => `${constraint} by ${figure(by)}`) ?? [];
  warn([
    ...picked.warnings,
    ...(breaches.length > 0 ? [`After these trades the portfolio breaches ${listed(breaches)}.`] : []),
  ]);
  if (options.csv) {
    process.stdout.write(csvLines(csvRows(picked)));
    process.stderr.write(
      `${[headline(picked), ...describeReading(picked), ...(tradeList ? describeAccount(picked, tradeList) : [])].join('\n')}\n`,
    );
  } else printed(options.json, picked, () => describe(picked));
}

const byWeight = ({ weights }: Picked) => Object.entries(weights).sort(([, a], [, b]) => b - a);
const cents = (amount: number) => Number(amount.toFixed(2));
const money = (amount: number) => amount.toFixed(2).replace(/\d+/, (whole) => grouped(Number(whole)));

function csvRows(picked: Picked): unknown[][] {
  if (!picked.tradeList) return [['asset', 'weight'], ...byWeight(picked)];
  return [
    ['asset', 'side', 'shares', 'price', 'value', 'shares_before', 'shares_after', 'target_weight', 'weight_after'],
    ...picked.tradeList.trades.map((own) => [
      own.asset,
      own.side,
      own.shares,
      own.price,
      cents(own.value),
      own.sharesBefore,
      own.sharesAfter,
      own.targetWeight,
      own.weightAfter,
    ]),
  ];
}

const headline = ({ portfolio, study, run, asOf }: Picked) =>
  `${portfolio ?? 'The best portfolio for the target'} on ${asOf}, from run ${run} of ${study}`;

function describeFigures(
  { relativeTo }: Picked,
  { expectedReturn, volatility, scores }: PortfolioFigures,
  sign = (_: number): string => '',
): string {
  return [
    `return ${sign(expectedReturn)}${percent(expectedReturn)}`,
    `${relativeTo ? 'tracking error' : 'volatility'} ${sign(volatility)}${percent(volatility)}`,
    ...Object.entries(scores).map(([name, value]) => `${name} ${sign(value)}${figure(value)}`),
  ].join(', ');
}

const NOT_IMPLIED = {
  infeasible: 'none: it does not meet the mandate',
  'no-gain': 'none: it does not beat the reference on every objective',
  dominated: 'none: another portfolio is better on every objective',
};

function describeImplied(implied: ImpliedPreferences): string[] {
  if (implied.status !== 'implied') return [field('preferences', NOT_IMPLIED[implied.status])];
  return Object.entries(implied.portfolios).map(([utility, { weights = {} }], i) =>
    field(
      i === 0 ? 'preferences' : '',
      `${utility.padEnd(12)}  ${Object.entries(weights)
        .map(([name, value]) => `${name} ${figure(value)}`)
        .join(', ')}`,
    ),
  );
}

function describeReading({ reading, tradeList }: Picked): string[] {
  if (!reading || !tradeList) return [];
  const notes = reading.map((note, i) => field(i === 0 ? 'holdings' : '', printable(note)));
  return [...notes, field('worth', `${money(tradeList.value)} before the trades`)];
}

const describeAccount = (picked: Picked, { value, turnover, cost, cashLeft, rounded, moved }: TradeList) => [
  field('account', `${money(value)}, with a turnover of ${percent(turnover)} that costs ${money(cost)}`),
  field('cash left', money(cashLeft)),
  field('rounded', describeFigures(picked, rounded)),
  field(
    'moved by',
    describeFigures(picked, moved, (own) => (own > 0 ? '+' : '')),
  ),
];

function describe(picked: Picked): string[] {
  const { tradeList } = picked;
  const share = (weight: number) => `${(100 * weight).toFixed(2)}%`;
  const rows = tradeList
    ? [
        ['asset', 'side', 'shares', 'price', 'value', 'held', 'after', 'target', 'weight'],
        ...tradeList.trades.map((own) => [
          own.asset,
          own.side,
          `${Math.abs(own.shares)}`,
          `${Number(own.price.toPrecision(8))}`,
          money(Math.abs(own.value)),
          `${own.sharesBefore}`,
          `${own.sharesAfter}`,
          share(own.targetWeight),
          share(own.weightAfter),
        ]),
      ]
    : [['asset', 'weight'], ...byWeight(picked).map(([asset, weight]) => [asset, share(weight)])];
  return [
    headline(picked),
    field('expected', describeFigures(picked, picked)),
    ...describeImplied(picked.implied),
    ...describeReading(picked),
    '',
    ...indented(rows, (column) => column < (tradeList ? 2 : 1)),
    ...(tradeList ? ['', ...describeAccount(picked, tradeList)] : []),
  ];
}
