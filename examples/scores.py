class Node:
    def __init__(self, score):
        self.score = score
        self.left = None
        self.right = None


def insert(node, score):
    if node is None:
        return Node(score)
    if score < node.score:
        node.left = insert(node.left, score)
    elif score > node.score:
        node.right = insert(node.right, score)
    return node


def remove(node, score):
    if node is None:
        return None
    if score < node.score:
        node.left = remove(node.left, score)
    elif score > node.score:
        node.right = remove(node.right, score)
    elif node.left is None:
        return node.right
    elif node.right is None:
        return node.left
    else:
        heir = node.right
        while heir.left is not None:
            heir = heir.left
        node.score = heir.score
        node.right = heir.right
    return node


def show(node):
    if node is not None:
        show(node.left)
        print(node.score, end=" ")
        show(node.right)


scores = None
for score in (5, 2, 8):
    scores = insert(scores, score)
scores = remove(scores, 5)
show(scores)
