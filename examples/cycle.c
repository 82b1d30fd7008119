// A table with a bug in it. Compile it with -g and debug it. When it stops,
// right-click `pets` in the Variables view: Inspect Variable in Debugger.

#include <stdlib.h>
#include <string.h>

typedef struct node
{
    const char *name;
    struct node *next;
} node;

typedef struct
{
    node *buckets[7];
    int count;
} table;

node **bucket_of(table *t, const char *name)
{
    return &t->buckets[(name[0] + strlen(name)) % 7];
}

void add(table *t, const char *name)
{
    node **bucket = bucket_of(t, name);
    node *entry = malloc(sizeof(node));
    *entry = (node){name, *bucket};
    *bucket = entry;
    t->count++;
}

void move_to_front(table *t, node *entry)
{
    node **bucket = bucket_of(t, entry->name);
    entry->next = *bucket;
    *bucket = entry;
}

int main(void)
{
    const char *names[] = {"cat", "dog", "emu", "cow",
                           "hen", "yak", "owl", "goat"};
    table pets = {0};
    for (int i = 0; i < 8; i++)
    {
        add(&pets, names[i]);
    }
    move_to_front(&pets, (*bucket_of(&pets, "cat"))->next);
    __builtin_trap();
}
