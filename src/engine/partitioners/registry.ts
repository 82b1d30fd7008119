import { kafka, librdkafka } from './kafka';
import type { Partitioner } from './partitioner';
import { redisCluster } from './redis-cluster';
import { spark } from './spark';

export const partitioners: readonly Partitioner[] = [kafka, librdkafka, spark, redisCluster];
