/** The results for analysts: Glue tables and views, an Athena workgroup, and a policy that can only read. */
import { Stack } from 'aws-cdk-lib';
import { CfnWorkGroup } from 'aws-cdk-lib/aws-athena';
import { CfnDatabase, CfnTable } from 'aws-cdk-lib/aws-glue';
import { ManagedPolicy } from 'aws-cdk-lib/aws-iam';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import { Construct } from 'constructs';
import { ATHENA_VIEWS, currentName } from '../lib/tables/current.ts';
import { glueStorage, glueView, PARTITION_KEYS } from '../lib/tables/glue.ts';
import { TABLES, type Table } from '../lib/tables/schema.ts';
import { sqlName } from '../lib/tables/views.ts';
import { ACCESS, allow, grantAccess } from './access.ts';

const QUERY_ACTIONS = [
  'StartQueryExecution',
  'StopQueryExecution',
  'GetQueryExecution',
  'GetQueryResults',
  'GetQueryResultsStream',
  'ListQueryExecutions',
  'BatchGetQueryExecution',
  'GetQueryRuntimeStatistics',
  'GetWorkGroup',
  'CreatePreparedStatement',
  'GetPreparedStatement',
  'UpdatePreparedStatement',
  'DeletePreparedStatement',
  'ListPreparedStatements',
];
/** Drivers call these on connecting. They give only names, and IAM cannot narrow them to a resource. */
const LIST_ACTIONS = ['ListDataCatalogs', 'ListWorkGroups'];
const BROWSE_ACTIONS = ['GetDataCatalog', 'ListDatabases', 'GetDatabase', 'ListTableMetadata', 'GetTableMetadata'];
const GLUE_ACTIONS = [
  'GetDatabase',
  'GetDatabases',
  'GetTable',
  'GetTables',
  'GetPartition',
  'GetPartitions',
  'BatchGetPartition',
];

const actionsOf = (service: string, names: readonly string[]) => names.map((name) => `${service}:${name}`);

export class Catalog extends Construct {
  readonly database: string;
  readonly workgroup: string;
  /** The catalog, the database and its tables. */
  readonly arns: string[];
  readonly analystPolicy: ManagedPolicy;

  constructor(
    scope: Construct,
    id: string,
    { bucket, name, scanLimitGigabytes }: { bucket: IBucket; name: string; scanLimitGigabytes: number },
  ) {
    super(scope, id);
    const stack = Stack.of(this);
    this.database = name
      .replace(/([a-z0-9])([A-Z])/g, '$1_$2')
      .replaceAll('-', '_')
      .toLowerCase();
    this.makeDatabase(bucket);
    this.workgroup = this.makeWorkgroup(bucket, name, scanLimitGigabytes).ref;

    this.arns = ['catalog', `database/${this.database}`, `table/${this.database}/*`].map((resource) =>
      stack.formatArn({ service: 'glue', resource }),
    );
    this.analystPolicy = this.makeAnalystPolicy(bucket, name);
  }

  private makeDatabase(bucket: IBucket): void {
    const catalogId = Stack.of(this).account;
    const database = new CfnDatabase(this, 'Database', { catalogId, databaseInput: { name: this.database } });
    const makeTable = (id: string, name: string, table: Table) =>
      new CfnTable(this, id, {
        catalogId,
        databaseName: database.ref,
        tableInput: {
          name,
          description: `A row is ${table.row}.`,
          tableType: 'EXTERNAL_TABLE',
          parameters: { classification: 'parquet' },
          partitionKeys: PARTITION_KEYS,
          storageDescriptor: glueStorage(table, bucket.s3UrlForObject(`tables/${table.name}/`)),
        },
      });
    for (const table of TABLES) {
      makeTable(table.name, sqlName(table), table);
      makeTable(currentName(table), currentName(table), table);
    }
    for (const view of ATHENA_VIEWS)
      new CfnTable(this, `view_${view.name}`, {
        catalogId,
        databaseName: database.ref,
        tableInput: glueView(view, this.database),
      });
  }

  private makeWorkgroup(bucket: IBucket, name: string, scanLimitGigabytes: number): CfnWorkGroup {
    return new CfnWorkGroup(this, 'Workgroup', {
      name,
      recursiveDeleteOption: true,
      workGroupConfiguration: {
        enforceWorkGroupConfiguration: true,
        publishCloudWatchMetricsEnabled: true,
        bytesScannedCutoffPerQuery: scanLimitGigabytes * 1e9,
        resultConfiguration: {
          outputLocation: bucket.s3UrlForObject('athena/'),
          encryptionConfiguration: bucket.encryptionKey
            ? { encryptionOption: 'SSE_KMS', kmsKey: bucket.encryptionKey.keyArn }
            : { encryptionOption: 'SSE_S3' },
        },
      },
    });
  }

  private makeAnalystPolicy(bucket: IBucket, workgroup: string): ManagedPolicy {
    const analyst = new ManagedPolicy(this, 'Analyst', {
      description: 'Query the results of frontier-sweep with Athena',
    });
    const athena = (resource: string) => [Stack.of(this).formatArn({ service: 'athena', resource })];
    allow(analyst, actionsOf('athena', QUERY_ACTIONS), athena(`workgroup/${workgroup}`));
    allow(analyst, actionsOf('athena', BROWSE_ACTIONS), athena('datacatalog/AwsDataCatalog'));
    allow(analyst, actionsOf('glue', GLUE_ACTIONS), this.arns);
    allow(analyst, actionsOf('athena', LIST_ACTIONS), ['*']);
    allow(analyst, ['s3:GetBucketLocation', 's3:ListBucketMultipartUploads'], [bucket.bucketArn]);
    allow(analyst, ['s3:ListMultipartUploadParts'], [bucket.arnForObjects('athena/*')]);
    grantAccess(analyst, bucket, ACCESS.analyst);
    return analyst;
  }
}
