/** A user's CDK app. scripts/check-install.sh synthesizes it against the installed package. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { App, aws_iam, aws_kms, aws_s3, NestedStack, Stack } from 'aws-cdk-lib';
import { FrontierSweep } from 'frontier-sweep/cdk';

const KEY = 'arn:aws:kms:us-east-1:000000000000:key/1234abcd-12ab-34cd-56ef-1234567890ab';
const BOUNDARY = 'arn:aws:iam::000000000000:policy/boundary';

const app = new App({ outdir: 'cdk.out', context: { '@aws-cdk/core:validateAgainstDefaultRules': true } });
const governed = new NestedStack(new Stack(app, 'Desk'), 'Research');
new FrontierSweep(governed, 'Sweep', {
  bucket: aws_s3.Bucket.fromBucketName(governed, 'Results', 'desk-results'),
  encryptionKey: aws_kms.Key.fromKeyArn(governed, 'Key', KEY),
  permissionsBoundary: aws_iam.ManagedPolicy.fromManagedPolicyArn(governed, 'Boundary', BOUNDARY),
  tags: { team: 'quant' },
});
const bare = new Stack(app, 'Bare');
new FrontierSweep(bare, 'Sweep', { catalog: false, encryptionKey: aws_kms.Key.fromKeyArn(bare, 'Key', KEY) });
app.synth();

/** @param {Stack} stack */
const templateOf = (stack) => readFileSync(`cdk.out/${stack.templateFile}`, 'utf8');

/** @type {(stack: Stack, type: string) => any[]} */
const resourcesOf = (stack, type) =>
  Object.values(JSON.parse(templateOf(stack)).Resources)
    .filter(({ Type }) => Type === `AWS::${type}`)
    .map(({ Properties }) => Properties);

assert.deepEqual(resourcesOf(governed, 'S3::Bucket'), []);
assert.match(resourcesOf(governed, 'Glue::Database')[0].DatabaseInput.Name, /^desk_research_?[0-9a-f_]+$/);
assert.match(JSON.stringify(resourcesOf(governed, 'Athena::WorkGroup')), /SSE_KMS/);
for (const role of resourcesOf(governed, 'IAM::Role')) assert.equal(role.PermissionsBoundary, BOUNDARY);
for (const type of ['IAM::Role', 'Lambda::Function', 'SQS::Queue'])
  for (const { Tags } of resourcesOf(governed, type)) assert.deepEqual(Tags, [{ Key: 'team', Value: 'quant' }]);
for (const policy of [...resourcesOf(governed, 'IAM::Policy'), ...resourcesOf(governed, 'IAM::ManagedPolicy')]) {
  const text = JSON.stringify(policy);
  assert.equal(text.includes(KEY), text.includes('desk-results'), 'Whoever reaches the bucket may use its key.');
}

assert.doesNotMatch(templateOf(bare), /AWS::Glue|AWS::Athena|glue:|FRONTIER_DATABASE/);
assert.ok(JSON.stringify(resourcesOf(bare, 'S3::Bucket')[0].BucketEncryption).includes(KEY));
const bundles = resourcesOf(bare, 'Lambda::Function').map(({ Code }) => Code.S3Key.replace('.zip', ''));
assert.ok(bundles.length >= 4);
for (const hash of bundles) assert.match(readFileSync(`cdk.out/asset.${hash}/index.js`, 'utf8'), /batchItemFailures/);
console.log('The construct synthesizes from the installed package.');
