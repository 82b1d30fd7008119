/* It waits where no statement of its own is counted. */
__declspec(dllimport) unsigned long __stdcall SleepEx(unsigned long, int);

int main(void) {
  SleepEx(600000, 0);
  return 0;
}
