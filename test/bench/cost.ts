/** List prices in us-east-1, in dollars. The arm64 rate is not confirmed. */
export const PRICES = {
  gigabyteSecond: 0.0000133334,
  invocation: 0.2e-6,
  s3Write: 5e-6,
  s3Read: 0.4e-6,
  sqs: 0.4e-6,
};

/** What the harness has seen, as Lambda, S3 and SQS would bill it. A listing costs what a write does. */
export function bill({ calls, invocations, lambdas }) {
  const count = (pattern) => calls.filter(({ action }) => pattern.test(action)).length;
  const memoryOf = (name) => lambdas.find((lambda) => lambda.name === name).MemorySize / 1024;
  const used = {
    gigabyteSecond: invocations.reduce((total, { name, seconds }) => total + memoryOf(name) * seconds, 0),
    invocation: invocations.length,
    s3Write: count(/s3:(Put|List)/),
    s3Read: count(/s3:Get/),
    // Lambda receives and deletes each message.
    sqs: count(/^sqs:/) + 2 * invocations.length,
  };
  return { ...used, dollars: Object.entries(used).reduce((total, [key, amount]) => total + amount * PRICES[key], 0) };
}
