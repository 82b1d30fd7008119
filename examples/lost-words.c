// The dictionary of a spelling checker. It loads every word, and then
// misses most of them. Mend it and save, and it is checked again.

#include <ctype.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define N 26
#define LONGEST_WORD 45

typedef struct node
{
    char word[LONGEST_WORD + 1];
    struct node *next;
} node;

node *table[N];
unsigned int words;

unsigned int hash(const char *word)
{
    return (tolower((unsigned char) word[0]) - 'a') % N;
}

bool load(const char *dictionary)
{
    FILE *file = fopen(dictionary, "r");
    if (file == NULL)
    {
        return false;
    }
    char word[LONGEST_WORD + 1];
    while (fscanf(file, "%45s", word) == 1)
    {
        node *entry = calloc(1, sizeof(node));
        strcpy(entry->word, word);
        unsigned int index = hash(word);
        if (table[index] == NULL)
        {
            table[index] = entry;
        }
        else
        {
            table[index]->next = entry;
        }
        words++;
    }
    fclose(file);
    return true;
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

unsigned int size(void)
{
    return words;
}

bool unload(void)
{
    for (int index = 0; index < N; index++)
    {
        while (table[index] != NULL)
        {
            node *next = table[index]->next;
            free(table[index]);
            table[index] = next;
        }
    }
    return true;
}
