import { graph } from './graph/graph-model';
import { heap } from './heap/heap-model';
import { doublyLinkedList, queue, singlyLinkedList, stack } from './list/list-model';
import type { StructureKind } from './model';
import { suffixTree } from './suffix-tree/suffix-tree-model';
import { binaryTree } from './tree/binary-tree-model';
import { avlTree, searchTree } from './tree/search-tree-model';
import { trie } from './trie/trie-model';

export const structures: readonly StructureKind[] = [
  singlyLinkedList,
  doublyLinkedList,
  stack,
  queue,
  searchTree,
  avlTree,
  heap,
  binaryTree,
  trie,
  suffixTree,
  graph,
];
