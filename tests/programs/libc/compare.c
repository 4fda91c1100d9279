/* Prints what the C library makes of seeded random cases, a line each: compare SEED ROUNDS. */
#define _GNU_SOURCE
#include <ctype.h>
#include <errno.h>
#include <float.h>
#include <getopt.h>
#include <libgen.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "draws.h"

uint64_t case_state;

static uint64_t integer_draw(void)
{
    int shift = below(64);
    uint64_t value = draw() >> shift;

    return below(4) == 0 ? -value : value;
}

static double double_draw(void)
{
    static const double edges[] = {0,    -0.0, INFINITY, -INFINITY, NAN, DBL_MAX, DBL_MIN, 5e-324,
                                   0.5,  1,    -1,       1.5,       2.5, 9.5,     99.995,  1e-4,
                                   1e-5, 1e15, 1e22,     1e23,      -2,  -3,      M_PI_2,  M_PI};
    int whole = below(2000001) - 1000000;

    switch (below(5)) {
    case 0:
        return edges[below(COUNT_OF(edges))];
    case 1:
        return double_of(draw());
    case 2:
        return (double)whole / (1 << below(21)); /* ends in 5, so rounding meets ties */
    case 3:
        return whole / 1e6;
    default:
        return whole / 1e4;
    }
}

static void text_draw(char *text, const char *alphabet, int longest)
{
    int length = below(longest + 1);

    for (int i = 0; i < length; i++)
        text[i] = alphabet[below(strlen(alphabet))];
    text[length] = '\0';
}

static void format_draw(char *format, const char *flags, const char *ending)
{
    *format++ = '%';
    text_draw(format, flags, 3);
    strcat(format, PICK("", "", "1", "7", "12", "30"));
    strcat(format, PICK("", "", ".", ".0", ".1", ".2", ".3", ".6", ".12", ".17", ".40"));
    strcat(format, ending);
}

#define PRINT_CASE(topic, format, ...)                                                                                 \
    do {                                                                                                               \
        printf(topic " %s [", format);                                                                                 \
        printf("] %d\n", printf(format, __VA_ARGS__));                                                                 \
    } while (0)

static void printf_cases(void)
{
    char format[32], text[16];
    uint64_t value = integer_draw();
    double real = double_draw();

    format_draw(format, "-+ #0", PICK("d", "i", "u", "o", "x", "X", "hd", "hhd", "hu", "hhx"));
    PRINT_CASE("printf", format, (int)value);
    format_draw(format, "-+ #0", PICK("lld", "llu", "llo", "llx", "jd"));
    PRINT_CASE("printf", format, value);
    format_draw(format, "-+ #0", PICK("f", "F", "e", "E", "lf", "a", "A"));
    PRINT_CASE("printf", format, real);
    /* glibc drops the zeros of %#g when rounding carries into the exponent, against the standard. */
    format_draw(format, "-+ 0", PICK("g", "G"));
    PRINT_CASE("printf", format, real);
    format_draw(format, "-+ #0", PICK("Lf", "Le", "La"));
    PRINT_CASE("printf", format, real / 3.0L);
    text_draw(text, "abc %", 9);
    format_draw(format, "-0", "s");
    PRINT_CASE("printf", format, below(8) == 0 ? NULL : text);

    int width = below(21) - 10, precision = below(9) - 2, size = below(sizeof text);
    PRINT_CASE("printf", "%*.*d|%-*c|%p|%%", width, precision, (int)value, width, 'x', (void *)(uintptr_t)size);
    PRINT_CASE("printf", "%3$s %1$g %4$*2$lld %3$s", real, width, text, value);
    int length = snprintf(text, size, "%llu%#g", (unsigned long long)value, 0.25);
    printf("printf snprintf %d [%s]\n", length, text);
}

static void strtod_case(const char *text)
{
    char *end;

    errno = 0;
    double value = strtod(text, &end);
    int error = errno;
    printf("strtod [%s] %a %d %d %a %La\n", text, value, (int)(end - text), error, strtof(text, NULL),
           strtold(text, NULL));
}

static void strtod_cases(void)
{
    char text[900];
    double value = double_draw();

    sprintf(text, PICK("%.17g", "%.5g", "%a", "%.25e"), value);
    strtod_case(text);

    /* Half way between two doubles: exactly, a little above, and cut short. */
    if (isfinite(value) && below(4) == 0) {
        sprintf(text, "%.800Le", ((long double)value + double_of(bits_of(value) + 1)) / 2);
        char *exponent = strchr(text, 'e');
        if (exponent != NULL && below(2) == 0)
            exponent[-1] = '1';
        else if (exponent != NULL && below(2) == 0)
            memmove(text + 30, exponent, strlen(exponent) + 1);
        strtod_case(text);
    }
    strcpy(text, PICK("", "", " -", "+", "0x", "-0X1", "inf", "INFinit", "nan", "0.000"));
    text_draw(text + strlen(text), "0012345999..eEp-+y", 10);
    strtod_case(text);
    text_draw(text, "0123456789", 25);
    sprintf(text + strlen(text), "e%d", below(720) - 370);
    strtod_case(text);
}

static void strtol_cases(void)
{
    char text[64], *end;
    int base = atoi(PICK("0", "0", "2", "8", "10", "10", "16", "36"));

    strcpy(text, PICK("", "", " ", "-", "\t+", "0", "0x", "-0X", "922337203685477580", "-922337203685477580"));
    text_draw(text + strlen(text), PICK("0123456789", "01", "09afgZ -"), below(2) == 0 ? 2 : 22);
    errno = 0;
    long long value = strtoll(text, &end, base);
    printf("strtol [%s] %d: %lld %d %d", text, base, value, (int)(end - text), errno);
    errno = 0;
    value = (long long)strtoull(text, NULL, base);
    printf(" %lld %d", value, errno);
    printf(" %d\n", atoi(text));
}

static void scanf_cases(void)
{
    char format[64] = "", text[64] = "";
    unsigned long long results[2][8] = {{0}};
    int consumed = -1;

    for (int i = 0; i < 2; i++) {
        strcat(format, PICK("", "", " ", ",", "%*d", "%%"));
        strcat(format, PICK("%d", "%i", "%u", "%x", "%o", "%3d", "%hhd", "%hd", "%lld", "%llx", "%f", "%lf", "%4lf",
                            "%s", "%2s", "%c", "%3c", "%[a-f0-9]", "%[^,]", "%5[]0-4-]"));
    }
    for (int i = below(5); i > 0; i--)
        strcat(text, PICK(" ", " ", ",", "12", "-7", "+019", "0x1f", "3.25", "1e3", "-.5e-2", "abc", "%", "\n", "]-",
                          "99999999999", "inf", "nan", "-"));
    int count = sscanf(text, strcat(format, "%n"), results[0], results[1], &consumed);
    for (char *newline; (newline = strchr(text, '\n')) != NULL;)
        *newline = '$';
    printf("scanf [%s] [%s] %d %d %llx %llx\n", format, text, count, consumed, results[0][0], results[1][0]);
}

static int key_compare(const void *left, const void *right)
{
    return *(const int *)left / 100 - *(const int *)right / 100;
}

static void random_cases(void)
{
    unsigned int seed = (unsigned int)integer_draw();
    int numbers[600], count = below(10) == 0 ? below(600) : below(12);

    printf("random %d", rand());
    printf(" %ld", random());
    printf(" %a", drand48());
    printf(" %ld", lrand48());
    printf(" %ld", mrand48());
    srand(seed);
    srand48((int)seed);
    printf(" %d\n", rand_r(&seed));

    for (int i = 0; i < count; i++)
        numbers[i] = below(1000);
    qsort(numbers, count, sizeof *numbers, key_compare);
    for (int i = 0; i < count; i++)
        seed = seed * 31 + numbers[i];
    int *found = bsearch(&(int){500}, numbers, count, sizeof *numbers, key_compare);
    printf("sort %u %d\n", seed, found == NULL ? -1 : *found);
}

static int offset_in(const char *text, const void *found)
{
    return found == NULL ? -1 : (int)((const char *)found - text);
}

static int sign_of(int order)
{
    return (order > 0) - (order < 0);
}

static void string_cases(void)
{
    char text[100], part[8], copy[128];
    int limit = below(8), from = below(40), to = below(40), length = below(80);

    text_draw(text, "aAb/ \xe9", 12);
    text_draw(part, "aAb/ \xe9", 3);
    printf("string [%s] [%s] %d %d %d %d", text, part, sign_of(strcmp(text, part)), sign_of(strncmp(text, part, limit)),
           sign_of(strcasecmp(text, part)), (int)strnlen(text, limit));
    printf(" %d %d %d %d %d %d %d", offset_in(text, strstr(text, part)), offset_in(text, strcasestr(text, part)),
           offset_in(text, strchr(text, *part)), offset_in(text, strrchr(text, *part)),
           offset_in(text, strpbrk(text, part)), (int)strspn(text, part), (int)strcspn(text, part));
    printf(" [%s]", strncat(strcpy(copy, part), text, limit));
    printf(" [%s]", basename(strcpy(copy, text)));
    if (strncmp(text, "//", 2) != 0) /* POSIX leaves that case open */
        printf(" [%s]", dirname(strcpy(copy, text)));
    for (char *token = strtok(strcpy(copy, text), part); token != NULL; token = strtok(NULL, part))
        printf(" <%s>", token);
    for (char *rest = strcpy(copy, text); rest != NULL;)
        printf(" {%s}", strsep(&rest, part));

    for (size_t i = 0; i < sizeof copy; i++)
        copy[i] = (char)('0' + i % 64);
    memmove(copy + to, copy + from, length);
    memset(copy + length, '.', from);
    printf(" %.*s\n", (int)sizeof copy, copy);
}

static void time_cases(void)
{
    char text[400];
    time_t seconds = (int32_t)draw() / 16 * 15;
    struct tm date = *localtime(&seconds);

    strftime(text, sizeof text,
             "%a %A %b %B %c %C %d %D %e %F %g %G %H %I %j %k %l %m %M %p %P %r %R %s %S %T %u %U %V %w %W %x %X %y %Y "
             "%z %Z %% %-d %_m %Ey",
             &date);
    printf("time %s %d", text, (int)strftime(text + 390, below(10), "%T", &date));
    date.tm_mon += below(41) - 20;
    date.tm_mday += below(201) - 100;
    date.tm_sec -= below(100000);
    seconds = mktime(&date);
    printf(" %ld %d %s", (long)seconds, date.tm_yday, ctime(&seconds));
}

static void getopt_cases(void)
{
    static int flag;
    static const struct option options[] = {{"all", no_argument, &flag, 7},
                                            {"size", required_argument, NULL, 's'},
                                            {"sides", optional_argument, NULL, 'S'},
                                            {0}};
    const char *letters = PICK("ab:c::", ":ab:c::", "+ab:", "-ab:");
    char *words[8] = {"program"};
    int count = 1 + below(7), is_long_only = below(4) == 0;

    printf("getopt %s %d", letters, is_long_only);
    for (int i = 1; i < count; i++)
        printf(" %s", words[i] = (char *)PICK("-a", "-b", "-ab", "-b5", "-c", "-c9", "-ax", "one", "two", "three", "-",
                                              "--", "--all", "--all=1", "--size", "--siz=3", "--si", "--sid", "--no"));
    optind = opterr = flag = 0;
    for (int option = 0; option != -1;) {
        option = (is_long_only ? getopt_long_only : getopt_long)(count, words, letters, options, NULL);
        printf(" (%d %s %d %d)", option, optarg, optind, option == '?' || option == ':' ? optopt : flag);
    }
    for (int i = 1; i < count; i++)
        printf(" %s", words[i]);
    printf("\n");
}

#define NAMED(function)                                                                                                \
    {                                                                                                                  \
#function, function                                                                                            \
    }

/* "exact" lines must be equal. "near" lines end in a double's bits, and may differ in the last places. */
static void math_cases(void)
{
    static const struct {
        const char *name;
        double (*function)(double);
    } exact[] = {NAMED(sqrt), NAMED(fabs), NAMED(floor), NAMED(ceil), NAMED(trunc), NAMED(round), NAMED(rint)},
      near[] = {NAMED(exp),  NAMED(exp2), NAMED(expm1), NAMED(log),   NAMED(log2),  NAMED(log10), NAMED(log1p),
                NAMED(sin),  NAMED(cos),  NAMED(tan),   NAMED(asin),  NAMED(acos),  NAMED(atan),  NAMED(sinh),
                NAMED(cosh), NAMED(tanh), NAMED(asinh), NAMED(acosh), NAMED(atanh), NAMED(cbrt)};
    double x = double_draw();
    double y = double_draw(), whole;
    int exponent;

    printf("exact %a %a:", x, y);
    for (size_t i = 0; i < COUNT_OF(exact); i++)
        printf(" %a", isnan(x) ? 0 : exact[i].function(x));
    if (isfinite(x) && isfinite(y) && y != 0) {
        double fraction = modf(x, &whole), mantissa = frexp(x, &exponent);
        /* Adding 0 hides the sign of a zero, which glibc can get wrong. */
        printf(" %a %a %a %a %a %d %a", fmod(x, y), remainder(x, y) + 0, fraction, whole, mantissa, exponent,
               ldexp(y, exponent));
        printf(" %a %a %a %a", fmin(x, y), fmax(x, y), fdim(x, y), sqrtf((float)y));
    }
    printf("\n");
    for (int i = 0; i < 4; i++) {
        int which = below(COUNT_OF(near));
        printf("near %s %a %llx\n", near[which].name, x, (unsigned long long)bits_of(near[which].function(x)));
    }
    printf("near pow %a,%a %llx\n", x, y, (unsigned long long)bits_of(pow(x, y)));
    printf("near atan2 %a,%a %llx\n", x, y, (unsigned long long)bits_of(atan2(x, y)));
    printf("near hypot %a,%a %llx\n", x, y, (unsigned long long)bits_of(hypot(x, y)));
}

static void table_cases(void)
{
    int (*const tests[])(int) = {isalnum, isalpha, isblank, iscntrl, isdigit, isgraph,
                                 islower, isprint, ispunct, isspace, isupper, isxdigit};

    for (int character = EOF; character < 256; character++) {
        printf("character %d %d %d ", character, tolower(character), toupper(character));
        for (size_t i = 0; i < COUNT_OF(tests); i++)
            putchar(tests[i](character) ? '1' : '0');
        putchar('\n');
    }
    for (int number = -1; number <= 42; number++)
        printf("message %s, %s\n", strerror(number), strsignal(number < 32 ? number : 100));
    for (int power = 0; power <= 22; power++)
        printf("exact %.1f %a %a %a\n", pow(10, power), log10(pow(10, power)), log2(pow(2, power)),
               log(pow(2, power)) / log(2));
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    case_state = strtoull(argv[1], NULL, 10) * 0x9E3779B97F4A7C15 | 1;
    table_cases();
    for (int round = atoi(argv[2]); round > 0; round--) {
        printf_cases();
        strtod_cases();
        strtol_cases();
        scanf_cases();
        random_cases();
        string_cases();
        time_cases();
        getopt_cases();
        math_cases();
    }
    return 0;
}
