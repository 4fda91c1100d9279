/* Assertions. This header may be included again after NDEBUG changes, and defines no types. */
#include <features.h>

void __assert_fail(const char *, const char *, unsigned int, const char *) __NORETURN;

#undef assert
#ifdef NDEBUG
#define assert(condition) ((void)0)
#else
#define assert(condition)                                                                                              \
    ((condition) ? (void)0 : __assert_fail(#condition, __FILE__, __LINE__, __extension__ __PRETTY_FUNCTION__))
#endif

#if !defined static_assert && (__STDC_VERSION__ - 0 >= 201112L || defined __USE_GNU)
#define static_assert _Static_assert
#endif
