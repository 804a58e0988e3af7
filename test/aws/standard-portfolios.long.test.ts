/** A study with no standard portfolio, from its forecast to its summary, through the real bundles. */
import { afterAll, expect, test } from 'vitest';
import { stackStatus, submitStudy } from '../../lib/aws.ts';
import { checkStudy } from '../../lib/index.ts';
import { faultStudy } from '../support/cloud/faults.ts';
import { startCloud } from '../support/cloud/harness.ts';
import { studyFolder } from '../support/results.ts';

const cloud = await startCloud();
Object.assign(process.env, cloud.env);
afterAll(() => cloud.stop());

test('submit gives the forecast that check does, and the stack solves only what the study asks for', async () => {
  const baseDir = studyFolder();
  const study = { ...faultStudy('lean'), grid: { levels: 2, points: 2 }, standardPortfolios: [] };
  const told = [];
  await cloud.drain(submitStudy(study, { baseDir, onForecast: (forecast) => told.push(forecast) }));
  expect(told).toEqual([(await checkStudy(study, { baseDir })).forecast]);
  const [{ summary }] = (await stackStatus({ study: 'lean' })).runs;
  const withoutUtility = summary.sweeps[0].portfolios.filter(({ utility }) => !utility);
  expect(withoutUtility.map(({ name }) => name)).toEqual(['reference']);
});
