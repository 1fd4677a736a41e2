/* Everything here is settled while reading. */
_Static_assert(-1 < 0 && -1 > 0u && -1L < 0u && -1LL > 0ul, "usual conversions");
_Static_assert(sizeof 2147483647 == 4 && sizeof 2147483648 == 8 && sizeof 0x80000000 == 4, "types of literals");
_Static_assert(-7 / 2 == -3 && -7 % 2 == -1 && -7 >> 1 == -4 && 1u << 31 == 0x80000000, "division and shifts");
_Static_assert((unsigned char)300 == 44 && (signed char)200 == -56 && (_Bool)256 == 1 && (_Bool)0.1, "narrowing");
_Static_assert(0b101 == 5 && 017 == 15 && 'ab' == 0x6162 && '\377' == 255 && '\e' == 27 && L'é' == 0xe9, "literals");
_Static_assert(sizeof "é" == 3 && sizeof L"é" == 8 && sizeof u"😀" == 6 && sizeof("a" L"b") == 12, "strings");
_Static_assert((0 ?: 4) == 4 && (3 ?: 4) == 3 && (1 || 1 / 0) && !(0 && 1 / 0), "short circuits");
_Static_assert(0.1f != 0.1 && 0x1.8p1 == 3 && 1e-46f == 0 && 1e39f == __builtin_inff(), "floats");
_Static_assert(1.00000005960464477539062500001f > 1, "a float literal is rounded once");
_Static_assert((float)0x1000001000000001 > 0x1p60f, "and so is an integer");
_Static_assert((double)1.79769313486231570814527423731704357e+308L == 0x1.fffffffffffffp1023, "DBL_MAX");
_Static_assert(__builtin_nan("") != __builtin_nan("") && (int)-2.9 == -2, "NaN and truncation");
_Static_assert(__builtin_popcount(0xf0f) == 8 && __builtin_clzl(1) == 63 && __builtin_bswap16(0x1234) == 0x3412, "");

enum small { A, B = 5, C };
enum negative { D = -1 };
enum wide { E = 1L << 40 };
enum __attribute__((packed)) tiny { F = 200 };
_Static_assert(C == 6 && (enum small)-1 > 0 && (enum negative)-1 < 0, "signs of enums");
_Static_assert(sizeof(enum wide) == 8 && sizeof E == 8 && sizeof(enum tiny) == 1 && sizeof F == 4, "sizes of enums");
_Static_assert(!__builtin_types_compatible_p(enum small, enum tiny), "");
_Static_assert(__builtin_types_compatible_p(const int[], int[3]) && !__builtin_types_compatible_p(long, long long), "");
_Static_assert(_Generic(1 ? (char *)0 : (void *)0, char *: 1, default: 0) && _Generic('a' + 1ul, unsigned long: 1), "");

struct plain { char a; double b; short c[3]; union { int d; struct { char e, f; }; }; char rest[]; };
_Static_assert(sizeof(struct plain) == 32 && __builtin_offsetof(struct plain, c[2]) == 20, "");
_Static_assert((unsigned long)&((struct plain *)0)->f == 25 && __builtin_offsetof(struct plain, rest) == 28, "");
struct bits { char a; int b : 20, c : 20; long : 0; char d; };
_Static_assert(__builtin_offsetof(struct bits, d) == 8, "a bit-field does not straddle");
struct __attribute__((packed)) tight { char a; long b; int c __attribute__((aligned(2))); };
_Static_assert(sizeof(struct tight) == 14 && _Alignof(struct tight) == 2, "");
#pragma pack(push, 2)
struct limited { char a; long b; };
#pragma pack(pop)
struct unlimited { char a; _Alignas(32) long b; };
_Static_assert(sizeof(struct limited) == 10 && sizeof(struct unlimited) == 64, "");
typedef unsigned half __attribute__((mode(HI)));
typedef long loose __attribute__((aligned(1)));
_Static_assert(sizeof(half) == 2 && (half)-1 > 0 && sizeof(struct { char a; loose b; }) == 9, "");
_Static_assert(sizeof(long double) == 16 && sizeof(_Complex float) == 8 && _Alignof(__int128) == 16, "");

int main(void) { return 0; }
