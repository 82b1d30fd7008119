/* Prints the partition that librdkafka's default partitioner gives each line, of as many as are given. */
#include <librdkafka/rdkafka.h>
#include <stdlib.h>
#include <string.h>

int main(int argc, char **argv) {
  int partitions = argc > 1 ? atoi(argv[1]) : 1;
  /* A key that is not empty needs no topic, and so no broker. */
  for (char line[512]; fgets(line, sizeof line, stdin);)
    printf("%d\n", rd_kafka_msg_partitioner_consistent_random(NULL, line, strcspn(line, "\n"), partitions, NULL, NULL));
}
