#include "io/readers.h"

#include <locale.h>
#include <stdlib.h>

static void check_against_strtod(const char *text) {
    char *end, padded[1024];
    double wanted = strtod(text, &end), got = NAN;
    /* Digits are read eight at a time only where the text goes on. */
    (void)snprintf(padded, sizeof padded, "%s,12345678", text);
    for (size_t size = strlen(text); size <= strlen(padded); size += 9) {
        assert_int_equal(tv_parse_number(padded, size, &got), end - text);
        if (got != wanted || !signbit(got) != !signbit(wanted))
            fail_msg("%s gave %.17g", text, got);
    }
}

TEST(hard_cases_round_as_strtod_does) {
    const char *texts[] = {"0",
                           "-0.0",
                           "+.5",
                           "5.",
                           "1e",
                           "1e+",
                           "1E-2x",
                           "9007199254740993",
                           "9007199254740995",
                           "4503599627370496.5",
                           "4503599627370497.5",
                           "9007199254740992.9999",
                           "0.9999999999999999445",
                           "1.000000000000000111",
                           "9999999999999999999",
                           "18446744073709551616",
                           "1e23",
                           "2.4703282292062327e-324",
                           "2.4703282292062328e-324",
                           "2.2250738585072011e-308",
                           "1.7976931348623158e308",
                           "1e309",
                           "1e-99999999999999999999",
                           "0e99999999999999999999",
                           "0.000000000000000000000000001234",
                           "1.00000000000000011102230246251565404236316680908203125"};
    for (size_t i = 0; i < COUNT(texts); i++) check_against_strtod(texts[i]);
    char just_past_a_tie[1000];
    (void)snprintf(just_past_a_tie, sizeof just_past_a_tie, "9007199254740993.%0900d", 1);
    check_against_strtod(just_past_a_tie);
}

TEST(random_digits_round_as_strtod_does) {
    char text[80];
    uint64_t random = 1;
    for (uint64_t i = 0; i < seed_count(60000); i++) {
        random = random * 6364136223846793005U + 1442695040888963407U;
        unsigned long long digits = random >> i % 16;
        (void)snprintf(text, sizeof text, "%llue%d", digits, 5 - (int)(i % 31));
        check_against_strtod(text);
        double value = ldexp((double)(int64_t)random, (int)(i % 101) - 100);
        (void)snprintf(text, sizeof text, "%.*g", (int)(i % 23) + 1, value);
        check_against_strtod(text);
        /* Halfway between two doubles, and then a last digit to either side. */
        unsigned long long tie = (random >> 10 | (uint64_t)1 << 53 | 1) * (i % 2 ? 125 : 25);
        (void)snprintf(text, sizeof text, "%llue-%d", tie + i % 3 - 1, i % 2 ? 3 : 2);
        check_against_strtod(text);
    }
}

TEST(what_is_not_a_decimal_number_is_not_read) {
    const char *texts[] = {
        "", "-", ".", "-.e1", " 1", "nan", "inf", "e5", "\xb1\xb2\xb3\xb4\xb5\xb6\xb7\xb8"};
    double value;
    for (size_t i = 0; i < COUNT(texts); i++) {
        assert_int_equal(tv_parse_number(texts[i], strlen(texts[i]), &value), 0);
    }
}

TEST(a_locale_with_decimal_commas_changes_nothing) {
    if (!setlocale(LC_ALL, "de_DE.UTF-8")) skip();
    double value;
    tv_parse_number("1.5e-100", 8, &value);
    assert_true(value == 1.5e-100);
    assert_near(area_of(parse_map("POLYGON((0 0,2.5 0,2.5 2,0 2))", NULL)), 5, 0);
    assert_near(area_of(parse_map("[[0,0],[2.5,0],[2.5,2],[0,2]]", NULL)), 5, 0);
    assert_non_null(setlocale(LC_ALL, "C"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hard_cases_round_as_strtod_does),
        cmocka_unit_test(random_digits_round_as_strtod_does),
        cmocka_unit_test(what_is_not_a_decimal_number_is_not_read),
        cmocka_unit_test(a_locale_with_decimal_commas_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
