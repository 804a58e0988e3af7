/** 9,000 stocks and 70 factors under a desk's mandate, through the real bundles at the stack's default sizes. */
import { cornerCost } from './corner-cost.ts';
import { bill } from './cost.ts';
import { ASSETS, generatedIndex, LEVELS, TOLERANCE, thinned, withGrid } from './index-cases.ts';
import { reportStages, runCold, withCloud } from './lambda.ts';
import { heading, report, table } from './results.ts';

const FACTORS = 70;
const FUNCTIONS_AT_ONCE = 2;

export async function indexLambda() {
  const stocks = ASSETS ?? 9000;
  const study = withGrid(generatedIndex(stocks, FACTORS).desk, { maxVolatility: 0.03 });
  heading(`${stocks} stocks, ${FACTORS} factors, ${LEVELS} levels, tolerance ${TOLERANCE}, through the Lambda harness`);
  await withCloud(async (cloud) => {
    await runCold(cloud, thinned(study));
    reportStages(cloud);
    for (const [kind, invocations] of Map.groupBy(cloud.invocations, ({ body }) => JSON.parse(body).kind)) {
      const seconds = invocations.reduce((total, invocation) => total + invocation.seconds, 0);
      report(`${kind}: ${invocations.length} in all`, seconds, 's');
    }
    const { Contents } = await cloud.s3.listObjectsV2({ Bucket: cloud.Bucket });
    const results = Contents.filter(({ Key }) => !Key.startsWith('scratch/'));
    report('written, without scratch', results.reduce((total, { Size }) => total + Size, 0) / 1e6, 'MB');
    report('cost of the run', bill(cloud).dollars, '$');
  }, FUNCTIONS_AT_ONCE);
  table([await cornerCost(study)]);
}
