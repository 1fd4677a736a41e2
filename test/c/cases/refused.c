struct pair { int a, b; } pair;
struct pair make(void);
void take(struct pair);
long double wide;
typedef int four __attribute__((vector_size(16)));
_Thread_local int own; // error: thread-local storage
void passes(void) { take(pair); } // error: passing a struct by value is not supported
int receives(void) { return make().a; } // error: returning a struct by value is not supported
void parameter(struct pair p) {} // error: passing a struct by value
int reads(void) { return wide; } // error: the type 'long double' is not supported
long double initialized = 1; // error: the type 'long double'
int imaginary(_Complex float *z) { return *z + 1; } // error: the type '_Complex float'
int large(__int128 *n) { return *n; } // error: the type '__int128'
int lane(four *v) { return (*v)[0]; } // error: the type 'vector of 4 int'
int atomic(_Atomic int *a) { return *a; } // error: the type '_Atomic int'
void outer(void) { void inner(void) {} } // error: a nested function
void varies(int n, ...) { __builtin_va_list list; __builtin_va_start(list, n); } // error: 'va_start'
void member(int n) { struct { int a[n]; } s; } // error: a variable-length array in a struct
void *caller(void) { return __builtin_return_address(0); } // error: '__builtin_return_address' is not supported
void fence(void) { __sync_synchronize(); } // error: '__sync_synchronize'
void cleans(void) { int a __attribute__((cleanup(fence))); } // error: the attribute 'cleanup'
void first(void) __attribute__((__constructor__)); // error: the attribute 'constructor'
int named asm("a\nb") = 1; // error: the assembler name
#pragma weak named // error: '#pragma weak' is not supported
static int reached(void) { return wide * 2; } // error: the type 'long double'
int (*through_data)(void) = reached;
