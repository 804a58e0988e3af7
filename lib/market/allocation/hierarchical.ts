/**
 * Hierarchical risk parity (López de Prado, 2016). The assets are put in the order of a single-linkage tree on the distance
 * √((1 − ρ)/2). That list is halved again and again, and two halves share their weight in inverse proportion to their
 * variances, each half being held at inverse-variance weights.
 */
import { InputError } from '../../errors.ts';
import { type Covariance, varianceOf } from '../covariance.ts';
import { CovarianceOperator } from '../operator.ts';
import { singleLinkageOrder } from './single-linkage.ts';

/** Every pair's correlation is worked out. None is kept, so the limit is one of time. */
export const MAX_HRP_ASSETS = 10_000;

/** Distances are rounded to this, so that rounding errors do not decide between equal correlations. */
const TIE = 2 ** -40;
/** A half with this share of the variance that it would have if its assets were uncorrelated has none, within rounding. */
const HEDGED = 1e-13;

export function hierarchicalRiskParity(covariance: Covariance): Float64Array {
  if (covariance.size > MAX_HRP_ASSETS) {
    throw new InputError(
      `reference.method: hrp compares every pair of assets, and takes at most ${MAX_HRP_ASSETS}, but there are ${covariance.size}. ` +
        'Give fewer, or choose risk-parity.',
    );
  }
  const operator = new CovarianceOperator(covariance, 1);
  const weights = new Float64Array(covariance.size);
  const share = (cluster: readonly number[], weight: number): void => {
    if (cluster.length === 1) {
      weights[cluster[0]] = weight;
      return;
    }
    const left = cluster.slice(0, Math.floor(cluster.length / 2));
    const right = cluster.slice(left.length);
    const leftVariance = clusterVariance(covariance, operator.diagonal, left);
    const rightVariance = clusterVariance(covariance, operator.diagonal, right);
    const total = leftVariance + rightVariance;
    if (total === 0) throw bothRiskless();
    share(left, (weight * rightVariance) / total);
    share(right, (weight * leftVariance) / total);
  };
  share(orderByCorrelation(operator), 1);
  return weights;
}

/** Single linkage goes by the ranks of the distances alone, and 1 − ρ has the same ranks. */
function orderByCorrelation(operator: CovarianceOperator): number[] {
  const volatilities = operator.diagonal.map(Math.sqrt);
  return singleLinkageOrder(volatilities.length, (one, other) => {
    const correlation = operator.entry(one, other) / (volatilities[one] * volatilities[other]);
    return Math.round((1 - correlation) / TIE);
  });
}

function clusterVariance(covariance: Covariance, assetVariances: Float64Array, cluster: readonly number[]): number {
  const precisions = new Float64Array(covariance.size);
  let total = 0;
  for (const asset of cluster) {
    precisions[asset] = 1 / assetVariances[asset];
    total += precisions[asset];
  }
  const variance = varianceOf(covariance, precisions);
  return variance > HEDGED * total ? variance / total ** 2 : 0;
}

const bothRiskless = () =>
  new InputError(
    'reference.method: hrp cannot share a weight between two clusters that both have no risk. ' +
      'Leave out assets that cancel each other, estimate from more rows or with shrinkage, or choose inverse-volatility.',
  );
