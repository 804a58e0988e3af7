"""Solves portfolio problems with Clarabel. clarabel.ts writes them to standard input, and reads the answers from standard output.

The risk is given in factor form: the exposures are variables, so no matrix of assets by assets is built. But a sample
covariance has a factor for each date. With more of those than assets, the least variance is several times quicker from the matrix.
"""
import json
import sys

import clarabel
import cvxpy as cp
import numpy as np
import scipy.sparse

# A tracking variance is of order 1e-4, and Clarabel's tolerances suit an objective of order one.
LOSS_SCALE = 1e4


def model(data, cone):
    """The problem, and its variable for the weights."""
    size = len(data['mean'])
    vector = lambda name: np.array(data.get(name) or np.zeros(size), dtype=float)
    weights = cp.Variable(size)
    loadings = vector('loadings').reshape(size, -1)
    exposures = cp.Variable(loadings.shape[1])
    active = weights - vector('benchmark')
    risks = cp.hstack([exposures, cp.multiply(np.sqrt(vector('specific')), active)])
    constraints = [exposures == loadings.T @ active, cp.sum(weights) == data['net']]

    lower, upper = vector('lower'), vector('upper')
    if (lower >= 0).all():
        upper[upper >= data['net']] = np.nan  # These cannot bind, and would only cost time.
    constraints += within(weights, lower, upper)
    if rows := data['rows']:
        matrix = scipy.sparse.csr_matrix(np.array([row['coefficients'] for row in rows]))
        limits = [np.array([row[side] for row in rows], dtype=float) for side in ('min', 'max')]
        constraints += within(matrix @ weights, *limits)

    buy, sell, impact, borrow = (vector(name) for name in ('buy', 'sell', 'impact', 'borrow'))
    trades = weights - vector('holdings')
    sizes = cp.Variable(size)
    gain = vector('mean') @ weights
    if buy.any() or sell.any() or impact.any() or 'turnover' in data:
        constraints += [trades <= sizes, -trades <= sizes]
        gain -= (buy + sell) / 2 @ sizes + (buy - sell) / 2 @ trades
    if 'turnover' in data:
        constraints.append(np.array(data['turnover']['rates']) @ sizes <= data['turnover']['max'])
    if impact.any() and cone == 'power':
        powers = cp.Variable(size)
        constraints.append(cp.PowCone3D(powers, np.ones(size), trades, 2 / 3))
        gain -= impact @ powers
    elif impact.any():
        gain -= impact / size**1.5 @ cp.power(size * sizes, 1.5)  # The cones are accurate only for trades of order one.
    if borrow.any():
        gain -= borrow @ cp.neg(weights)

    if 'maxVolatility' in data:
        constraints.append(cp.norm(risks) <= data['maxVolatility'])
        return cp.Problem(cp.Maximize(gain), constraints), weights
    if 'lambda' in data:
        loss = data['lambda'] / 2 * cp.sum_squares(risks) - (1 - data['lambda']) * gain
        return cp.Problem(cp.Minimize(LOSS_SCALE * loss), constraints), weights
    if 'minReturn' in data:
        constraints.append(gain >= data['minReturn'])
    if loadings.shape[1] < size:
        return cp.Problem(cp.Minimize(cp.sum_squares(risks)), constraints), weights
    covariance = loadings @ loadings.T + np.diag(vector('specific'))
    without_exposures = constraints[1:]
    return cp.Problem(cp.Minimize(cp.quad_form(active, cp.psd_wrap(covariance))), without_exposures), weights


def within(values, lower, upper):
    """JSON has no infinity, so a missing limit arrives as NaN."""
    above, below = np.flatnonzero(~np.isnan(lower)), np.flatnonzero(~np.isnan(upper))
    floors = [values[above] >= lower[above]] if len(above) else []
    ceilings = [values[below] <= upper[below]] if len(below) else []
    return floors + ceilings


def solve(data, repeats):
    """Clarabel can stall on either form of market impact. Only the form that it solves is timed."""
    for cone in ('power', 'second-order'):
        problem, weights = model(data, cone)
        try:
            seconds = [solve_time(problem) for _ in range(repeats)]
        except cp.SolverError:
            continue
        found = None if weights.value is None else weights.value.tolist()
        return {'status': problem.status, 'weights': found, 'seconds': float(np.median(seconds))}
    return {'status': 'failed'}


def solve_time(problem):
    problem.solve(solver=cp.CLARABEL, warm_start=False, max_threads=1)
    return problem.solver_stats.solve_time


request = json.load(sys.stdin)
answers = [solve(data, request['repeats']) for data in request['problems']]
json.dump({'version': clarabel.__version__, 'answers': answers}, sys.stdout)
