/* Classes of characters, in the "C" locale. */
#include <ctype.h>
#include <stdbool.h>
#include <stdint.h>

static bool is_between(int character, int first, int last)
{
    return character >= first && character <= last;
}

int isupper(int character)
{
    return is_between(character, 'A', 'Z');
}

int islower(int character)
{
    return is_between(character, 'a', 'z');
}

int isalpha(int character)
{
    return isupper(character) || islower(character);
}

int isdigit(int character)
{
    return is_between(character, '0', '9');
}

int isxdigit(int character)
{
    return isdigit(character) || is_between(tolower(character), 'a', 'f');
}

int isalnum(int character)
{
    return isalpha(character) || isdigit(character);
}

int isspace(int character)
{
    return character == ' ' || is_between(character, '\t', '\r');
}

int isblank(int character)
{
    return character == ' ' || character == '\t';
}

int isprint(int character)
{
    return is_between(character, ' ', '~');
}

int isgraph(int character)
{
    return is_between(character, '!', '~');
}

int ispunct(int character)
{
    return isgraph(character) && !isalnum(character);
}

int isascii(int character)
{
    return is_between(character, 0, 127);
}

int iscntrl(int character)
{
    return isascii(character) && !isprint(character);
}

int toascii(int character)
{
    return character & 127;
}

int tolower(int character)
{
    return isupper(character) ? character + ('a' - 'A') : character;
}

int toupper(int character)
{
    return islower(character) ? character - ('a' - 'A') : character;
}

/* Code preprocessed against glibc looks characters up in tables, with indexes from -128 to 255. */
#define TABLE_ORIGIN 128
#define TABLE_SIZE   (TABLE_ORIGIN + 256)

struct tables {
    uint16_t classes[TABLE_SIZE];
    int32_t lower[TABLE_SIZE], upper[TABLE_SIZE];
};

/* Threads that get here together store the same values, so no lock is needed. */
static const struct tables *tables_get(void)
{
    static int (*const tests[16])(int) = {isblank, iscntrl, ispunct,  isalnum, [8] = isupper, islower,
                                          isalpha, isdigit, isxdigit, isspace, isprint,       isgraph};
    static struct tables tables;
    static bool is_filled;

    if (__atomic_load_n(&is_filled, __ATOMIC_ACQUIRE))
        return &tables;
    for (int i = 0; i < TABLE_SIZE; i++) {
        uint16_t classes = 0;
        for (int bit = 0; bit < 16; bit++)
            classes |= (uint16_t)((tests[bit] && tests[bit](i - TABLE_ORIGIN)) << bit);
        tables.classes[i] = classes;
        tables.lower[i] = tolower(i - TABLE_ORIGIN);
        tables.upper[i] = toupper(i - TABLE_ORIGIN);
    }
    __atomic_store_n(&is_filled, true, __ATOMIC_RELEASE);
    return &tables;
}

const uint16_t **__ctype_b_loc(void)
{
    static const uint16_t *origin;

    origin = tables_get()->classes + TABLE_ORIGIN;
    return &origin;
}

const int32_t **__ctype_tolower_loc(void)
{
    static const int32_t *origin;

    origin = tables_get()->lower + TABLE_ORIGIN;
    return &origin;
}

const int32_t **__ctype_toupper_loc(void)
{
    static const int32_t *origin;

    origin = tables_get()->upper + TABLE_ORIGIN;
    return &origin;
}
