/** 10,000 assets through the real bundles, under the stack's default memory and timeout. */
import { generatedCase } from './cases.ts';
import { reportStages, runCold, withCloud } from './lambda.ts';
import { heading, report, table } from './results.ts';

const ASSETS = 10_000;

export async function huge() {
  const { study } = generatedCase(ASSETS);
  const rows = [];
  for (const max of [1, 0.005]) {
    for (const covariance of ['ledoit-wolf', 'factor']) {
      await withCloud(async (cloud) => {
        heading(`10,000 assets, ${covariance}${max < 1 ? ', 0.5% caps' : ''}, through the Lambda harness`);
        await runCold(cloud, { ...study, estimate: { covariance }, constraints: { weight: { max } } });
        const row = { Covariance: `\`${covariance}\``, Caps: max < 1 ? '0.5%' : 'none' };
        rows.push({ ...row, ...reportStages(cloud) });
        const { Contents } = await cloud.s3.listObjectsV2({ Bucket: cloud.Bucket, Prefix: 'scratch/' });
        const { Size } = Contents.find(({ Key }) => Key.endsWith('/problem'));
        report('the stored problem, beside an n x n matrix', Size / (8 * ASSETS ** 2), 'times', { atMost: 0.5 });
        report(
          'all messages',
          cloud.invocations.reduce((total, { seconds }) => total + seconds, 0),
          's',
        );
      });
    }
  }
  table(rows);
}
