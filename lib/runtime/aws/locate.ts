/** Finds a deployed stack, and puts what can go wrong in reaching it into plain words. */
import { readFile } from 'node:fs/promises';
import { CloudFormationClient, DescribeStacksCommand } from '@aws-sdk/client-cloudformation';
import { FrontierError, InputError } from '../../errors.ts';
import { type Account, clientSettings, statusOf } from './clients.ts';
import { type Cloud, connect } from './deployment.ts';
import { DEFAULT_STACK, type Deployment, deploymentFrom } from './settings.ts';

export interface StackOptions extends Account {
  /** The stack's name. Default: FRONTIER_STACK, or FrontierSweep. */
  readonly stack?: string | undefined;
  /** A file that `cdk deploy --outputs-file` wrote, to be read in place of asking CloudFormation. */
  readonly outputs?: string | undefined;
}

export async function withStack<T>(options: StackOptions, work: (cloud: Cloud) => Promise<T>): Promise<T> {
  // The SDK's notice that it will leave Node 20 is not for users: this package holds it below that release.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
  try {
    return await work(connect(await locate(options), options));
  } catch (error) {
    throw explained(error as Error);
  }
}

async function locate(options: StackOptions): Promise<Deployment> {
  const fromVariables = deploymentFrom(process.env, 'variable');
  if (fromVariables && !options.stack && !options.outputs) return fromVariables;
  const name = options.stack ?? process.env.FRONTIER_STACK ?? DEFAULT_STACK;
  const outputs = await (options.outputs ? readOutputs(options.outputs, name) : describeOutputs(name, options));
  const deployment = outputs && deploymentFrom(outputs, 'output');
  if (deployment) return deployment;
  throw new FrontierError(
    `There is no frontier-sweep stack named ${name} in ${options.outputs ?? 'this account and region'}. ` +
      'Deploy it with "npm run deploy", or give --stack, --region or --profile.',
  );
}

async function readOutputs(path: string, name: string): Promise<Record<string, unknown> | undefined> {
  try {
    const stacks = JSON.parse(await readFile(path, 'utf8'));
    return Object.keys(stacks).length === 1 ? Object(Object.values(stacks)[0]) : stacks[name];
  } catch (error) {
    throw new InputError(`${path}: ${(error as Error).message}. Give the file that "cdk deploy --outputs-file" wrote.`);
  }
}

async function describeOutputs(StackName: string, account: Account): Promise<Record<string, unknown> | undefined> {
  try {
    const { Stacks } = await new CloudFormationClient(clientSettings(account)).send(
      new DescribeStacksCommand({ StackName }),
    );
    return Object.fromEntries(
      (Stacks?.[0]?.Outputs ?? []).map(({ OutputKey, OutputValue }) => [OutputKey, OutputValue]),
    );
  } catch (error) {
    if ((error as Error).name === 'ValidationError') return undefined;
    throw error;
  }
}

function explained(error: Error): Error {
  const { name, message, syscall } = error as NodeJS.ErrnoException;
  const saying = (text: string) => new FrontierError(text, { cause: error });
  if (/CredentialsProvider|TokenProvider/.test(name))
    return saying('No AWS credentials were found. Sign in, set AWS_PROFILE, or give --profile.');
  if (/ExpiredToken|InvalidAccessKeyId|InvalidClientTokenId|SignatureDoesNotMatch/.test(name))
    return saying(`AWS refused the credentials (${name}). Sign in again.`);
  if (/^Region (is missing|not accepted)/.test(message))
    return saying('No AWS region is set. Set AWS_REGION, or give --region.');
  if (/NoSuchBucket|QueueDoesNotExist|NonExistentQueue/.test(name))
    return saying(`The stack's bucket or queue is missing (${name}). Deploy it with "npm run deploy".`);
  if (statusOf(error) === 403 || /AccessDenied/.test(name)) {
    return saying(
      `AWS denied the request: ${message}\nAttach the policy in the stack's OperatorPolicy output to your role.`,
    );
  }
  if (
    statusOf(error) ||
    syscall === 'connect' ||
    syscall === 'getaddrinfo' ||
    /TimeoutError|AggregateError/.test(name)
  ) {
    return saying(
      `The request to AWS failed (${name}: ${message}). Check the network and the endpoint, and try again.`,
    );
  }
  return error;
}
