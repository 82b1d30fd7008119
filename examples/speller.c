// The dictionary of a spelling checker. It gives the right answers, slowly.
// Change N or hash(), save, and watch the verdict.

#include <ctype.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define N 26
#define LONGEST_WORD 45

unsigned int hash(const char *word)
{
    return (tolower((unsigned char) word[0]) - 'a') % N;
}

typedef struct node
{
    char word[LONGEST_WORD + 1];
    struct node *next;
} node;

node *table[N];

void add(const char *word)
{
    node *entry = malloc(sizeof(node));
    unsigned int index = hash(word);
    snprintf(entry->word, sizeof entry->word, "%s", word);
    entry->next = table[index];
    table[index] = entry;
}

bool check(const char *word)
{
    for (node *entry = table[hash(word)]; entry != NULL; entry = entry->next)
    {
        if (strcasecmp(entry->word, word) == 0)
        {
            return true;
        }
    }
    return false;
}

// Usage: speller WORD... < dictionary
int main(int argc, char *argv[])
{
    char word[LONGEST_WORD + 1];
    while (scanf("%45s", word) == 1)
    {
        add(word);
    }
    for (int i = 1; i < argc; i++)
    {
        printf("%s: %s\n", argv[i], check(argv[i]) ? "correct" : "misspelled");
    }
}
