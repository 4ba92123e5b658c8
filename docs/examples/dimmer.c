/* Prints what may follow the words on its command line.  */
#include <stdio.h>
#include <stdlib.h>

#include "dimmer.tab.h"

/* The lexer is the program's: a listed word, a level, or else -1.  */
static int
number_of (const char *word)
{
  char *end;
  long level = strtol (word, &end, 10);
  if (end != word && !*end && 0 <= level && level <= 100)
    return YYCLASS_LEVEL;
  return yyword_number (word);
}

static const char *
name_of (int number)
{
  for (int i = 0; i < yynwords; i++)
    if (yyword_numbers[i] == number)
      return yywords[i];
  return number ? yyclass_name (number) : "(the end)";
}

int
main (int argc, char **argv)
{
  int count, *next, *chain = calloc ((size_t) argc, sizeof *chain);
  if (!chain)
    return 2;
  for (int i = 1; i < argc; i++)
    chain[i - 1] = number_of (argv[i]);

  int status = yyparse_mod (chain, argc - 1, &count, &next);
  if (status == 1)
    puts ("no command begins so");
  for (int i = 0; i < count; i++)
    puts (name_of (next[i]));

  free (next);
  free (chain);
  return status;
}
