import type { StructureKind } from './exhibit';
import { graph } from './graph/graph-exhibit';
import { doublyLinkedList, queue, singlyLinkedList, stack } from './list/list-exhibit';
import { suffixTree } from './suffix-tree/suffix-tree-exhibit';
import { binaryTree } from './tree/binary-tree-exhibit';
import { searchTree } from './tree/search-tree-exhibit';
import { trie } from './trie/trie-exhibit';

export const structures: readonly StructureKind[] = [
  singlyLinkedList,
  doublyLinkedList,
  stack,
  queue,
  searchTree,
  binaryTree,
  trie,
  suffixTree,
  graph,
];
