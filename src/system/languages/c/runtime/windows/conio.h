/* These read the console itself, which a run has not got. ../../target/reads.ts types for them where a key is wanted. */
#include_next <conio.h>
#ifndef getch
static __attribute__((unused)) int hashscope_no_key(void) { return 0; }
#define getch() hashscope_no_key()
#define _getch() hashscope_no_key()
#define getche() hashscope_no_key()
#define _getche() hashscope_no_key()
#endif
