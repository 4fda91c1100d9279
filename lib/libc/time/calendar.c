/* Dates and times of day, from and to seconds since 1970, and as text. Local time is UTC. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "libc/internal.h"

#define SECONDS_PER_DAY 86400
#define YEAR_BASE       1900
#define THURSDAY        4 /* the first day of 1970 */
#define ASCTIME_SIZE    26
#define FIELD_SIZE      64

static const char *const day_names[] = {"Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"};
static const char *const month_names[] = {"January", "February", "March",     "April",   "May",      "June",
                                          "July",    "August",   "September", "October", "November", "December"};

static int64_t floor_divide(int64_t dividend, int divisor)
{
    return dividend / divisor - (dividend % divisor < 0);
}

/* Days from the start of 1970 to the start of a month, which counts from 0 and may lie outside the year. */
static int64_t days_before(int64_t year, int month)
{
    /* In years that begin with March, the leap day comes last and every five months have 153 days. */
    int64_t months = year * 12 + month - 2, years = floor_divide(months, 12);
    int64_t leap_days = floor_divide(years, 4) - floor_divide(years, 100) + floor_divide(years, 400);

    return 365 * years + leap_days + (153 * (months - 12 * years) + 2) / 5 - 719468;
}

struct tm *gmtime_r(const time_t *seconds, struct tm *date)
{
    int days = (int)floor_divide(*seconds, SECONDS_PER_DAY);
    int in_day = (int)(*seconds - (int64_t)days * SECONDS_PER_DAY);
    int year = 1971 + days / 365, month = 11;

    while (days_before(year, 0) > days)
        year--;
    while (days_before(year, month) > days)
        month--;
    *date = (struct tm){
        .tm_sec = in_day % 60,
        .tm_min = in_day / 60 % 60,
        .tm_hour = in_day / 3600,
        .tm_mday = (int)(days - days_before(year, month)) + 1,
        .tm_mon = month,
        .tm_year = year - YEAR_BASE,
        .tm_wday = (days % 7 + 7 + THURSDAY) % 7,
        .tm_yday = (int)(days - days_before(year, 0)),
        .tm_zone = "GMT",
    };
    return date;
}

struct tm *localtime_r(const time_t *seconds, struct tm *date)
{
    gmtime_r(seconds, date)->tm_zone = "UTC";
    return date;
}

static struct tm shared_date;

struct tm *gmtime(const time_t *seconds)
{
    return gmtime_r(seconds, &shared_date);
}

struct tm *localtime(const time_t *seconds)
{
    return localtime_r(seconds, &shared_date);
}

/* There is one zone, so there is nothing to choose. */
void tzset(void)
{
}

time_t mktime(struct tm *date)
{
    int64_t days = days_before((int64_t)date->tm_year + YEAR_BASE, date->tm_mon) + date->tm_mday - 1;
    int64_t exact = ((days * 24 + date->tm_hour) * 60 + date->tm_min) * 60 + date->tm_sec;
    time_t seconds = (time_t)exact;

    if (seconds != exact)
        return errno_fail(EOVERFLOW);
    localtime_r(&seconds, date);
    return seconds;
}
ALIAS(timegm, mktime);

double difftime(time_t end, time_t start)
{
    return (double)end - (double)start;
}

char *asctime_r(const struct tm *date, char *text)
{
    return strftime(text, ASCTIME_SIZE, "%c\n", date) > 0 ? text : NULL;
}

char *asctime(const struct tm *date)
{
    static char text[ASCTIME_SIZE];

    return asctime_r(date, text);
}

char *ctime_r(const time_t *seconds, char *text)
{
    return asctime_r(localtime_r(seconds, &(struct tm){0}), text);
}

char *ctime(const time_t *seconds)
{
    return asctime(localtime(seconds));
}

/* ISO 8601 gives a week to the year that holds its Thursday. */
static struct tm week_thursday(struct tm date)
{
    date.tm_mday += 3 - (date.tm_wday + 6) % 7;
    date.tm_hour = date.tm_min = date.tm_sec = 0;
    mktime(&date);
    return date;
}

struct numeric_field {
    long value;
    int width; /* 0 if the letter stands for no number */
    char padding;
};

static struct numeric_field numeric_field_find(char letter, const struct tm *date)
{
    int year = date->tm_year + YEAR_BASE, hour_of_12 = (date->tm_hour + 11) % 12 + 1;
    int days_since_monday = (date->tm_wday + 6) % 7;
    struct tm thursday = strchr("gGV", letter) != NULL ? week_thursday(*date) : *date;
    const struct {
        char letter;
        struct numeric_field field;
    } fields[] = {
        {'C', {year / 100, 2, '0'}},
        {'d', {date->tm_mday, 2, '0'}},
        {'e', {date->tm_mday, 2, '_'}},
        {'g', {thursday.tm_year % 100, 2, '0'}},
        {'G', {thursday.tm_year + YEAR_BASE, 1, '0'}},
        {'H', {date->tm_hour, 2, '0'}},
        {'I', {hour_of_12, 2, '0'}},
        {'j', {date->tm_yday + 1, 3, '0'}},
        {'k', {date->tm_hour, 2, '_'}},
        {'l', {hour_of_12, 2, '_'}},
        {'m', {date->tm_mon + 1, 2, '0'}},
        {'M', {date->tm_min, 2, '0'}},
        {'s', {letter == 's' ? mktime(&thursday) : 0, 1, '0'}},
        {'S', {date->tm_sec, 2, '0'}},
        {'u', {days_since_monday + 1, 1, '0'}},
        {'U', {(date->tm_yday + 7 - date->tm_wday) / 7, 2, '0'}},
        {'V', {thursday.tm_yday / 7 + 1, 2, '0'}},
        {'w', {date->tm_wday, 1, '0'}},
        {'W', {(date->tm_yday + 7 - days_since_monday) / 7, 2, '0'}},
        {'y', {year % 100, 2, '0'}},
        {'Y', {year, 1, '0'}},
    };

    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++)
        if (fields[i].letter == letter)
            return fields[i].field;
    return (struct numeric_field){0};
}

/* The format that a letter is short for, or NULL. */
static const char *shorthand_find(char letter, const struct tm *date)
{
    static const char *const shorthands[] = {
        "c%a %b %e %H:%M:%S %Y",
        "D%m/%d/%y",
        "F%Y-%m-%d",
        "n\n",
        "r%I:%M:%S %p",
        "R%H:%M",
        "t\t",
        "T%H:%M:%S",
        "x%m/%d/%y",
        "X%H:%M:%S",
        "z+0000",
    };
    const char *day = (unsigned int)date->tm_wday < 7 ? day_names[date->tm_wday] : "?";
    const char *month = (unsigned int)date->tm_mon < 12 ? month_names[date->tm_mon] : "?";

    switch (letter) {
    case 'a':
    case 'A':
        return day;
    case 'b':
    case 'B':
    case 'h':
        return month;
    case 'p':
        return date->tm_hour < 12 ? "AM" : "PM";
    case 'P':
        return date->tm_hour < 12 ? "am" : "pm";
    case 'Z':
        return date->tm_zone != NULL ? date->tm_zone : "UTC";
    default:
        for (size_t i = 0; i < sizeof shorthands / sizeof *shorthands; i++)
            if (shorthands[i][0] == letter)
                return shorthands[i] + 1;
        return NULL;
    }
}

/* Expands the conversion after a %, and returns the rest of the format. */
static const char *field_expand(char text[FIELD_SIZE], const char *format, const struct tm *date)
{
    char padding = *format == '-' || *format == '_' || *format == '0' ? *format++ : '\0';
    format += *format == 'E' || *format == 'O';
    char letter = *format;
    struct numeric_field number = numeric_field_find(letter, date);
    const char *shorthand = shorthand_find(letter, date);

    if (padding == '\0')
        padding = number.padding;
    if (number.width > 0)
        snprintf(text, FIELD_SIZE, padding == '0' ? "%0*ld" : "%*ld", padding == '-' ? 1 : number.width, number.value);
    else if (shorthand != NULL)
        text[strftime(text, FIELD_SIZE, shorthand, date)] = '\0';
    else
        snprintf(text, FIELD_SIZE, letter == '%' ? "%c" : "%%%c", letter);
    if (letter == 'a' || letter == 'b' || letter == 'h')
        text[3] = '\0';
    return letter == '\0' ? format : format + 1;
}

size_t strftime(char *text, size_t size, const char *format, const struct tm *date)
{
    size_t length = 0;

    while (*format != '\0') {
        char field[FIELD_SIZE] = {*format};

        format = *format == '%' ? field_expand(field, format + 1, date) : format + 1;
        if (length + strlen(field) >= size)
            return 0;
        length = (size_t)(stpcpy(text + length, field) - text);
    }
    if (size > 0)
        text[length] = '\0';
    return length;
}
