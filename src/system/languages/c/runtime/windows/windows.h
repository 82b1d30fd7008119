/* Nothing sleeps in a run. */
#include_next <windows.h>
#ifndef Sleep
#define Sleep(milliseconds) ((void)(milliseconds))
#endif
