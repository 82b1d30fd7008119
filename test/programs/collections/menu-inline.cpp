// A menu in Spanish, with letters for choices, around a ring of names that lives in main.
#include <cstdlib>
#include <iostream>
#include <string>
using namespace std;

int main() {
  const int N = 5;
  string cola[N];
  int frente = 0, cuantos = 0;
  char opcion, seguir;
  do {
    system("clear");
    cout << "a) Llegar  b) Atender  c) Mostrar\n";
    cin >> opcion;
    if (opcion == 'a' && cuantos < N) {
      cout << "Nombre: ";
      cin >> cola[(frente + cuantos) % N];
      cuantos++;
    }
    if (opcion == 'b' && cuantos > 0) {
      cout << "Pasa " << cola[frente] << endl;
      frente = (frente + 1) % N;
      cuantos--;
    }
    if (opcion == 'c') {
      for (int i = 0; i < cuantos; i++) cout << i + 1 << ". " << cola[(frente + i) % N] << endl;
    }
    cout << "Otra vez? (s/n) ";
    cin >> seguir;
  } while (seguir == 's');
}
