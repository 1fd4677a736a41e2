int missing_operand(int a) {
  a = a + ; // error: expected an expression before ';'
  for (int i = 0; i < ; i++) { a++; } // error: expected an expression
  a = (1 + 2; // error: expected ')' before ';'
  a++; else a++; // error: expected an expression before 'else'
  return a // error: expected ';' before '}'
}
int octal = 08; // error: '08' is not a valid number
int huge = 0x10000000000000000; // error: too large for any integer type
int empty = ''; // error: this character constant is empty
char *escape = "\u12"; // error: names no character
int stray @; // error: the character '@' has no meaning in C
long short both; // error: 'long short' is not a type
struct unended { int a; } // error: is a ';' missing?
int after(void) { return 0; }
} // error: expected a declaration before '}'
#include <stdio.h> // error: taken to be preprocessed
int unclosed(void) { // error: this '{' is never closed
