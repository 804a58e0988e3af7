/** `frontier-sweep/cdk`: the stack as a construct, for a CDK app of your own. */
export { FrontierSweep, type FrontierSweepProps } from './frontier-sweep.ts';
