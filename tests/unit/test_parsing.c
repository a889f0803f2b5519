/* Numbers, labels and options in text. */
#include <string.h>

#include "sqlite/option_parser.h"
#include "stream/label.h"
#include "support/suite.h"

START_TEST(whole_numbers_are_read_exactly) {
    static const struct {
        const char *text;
        int64_t value;
    } WHOLE[] = {{"12", 12},
                 {" +12.000\t", 12},
                 {"1.2e1", 12},
                 {"1200E-2", 12},
                 {"12.", 12},
                 {"-.0", 0},
                 {"0e9999", 0},
                 {"9007199254740993.0", 9007199254740993},
                 {"9223372036854775807", INT64_MAX},
                 {"-9223372036854775808", INT64_MIN}};
    static const char *const OTHERS[] = {
        "",     " ",   ".",   "-",    "1x",     "1 2",
        "0x10", "1e",  "e1",  "12.5", "1e-1",   "9223372036854775808",
        "1e19", "inf", "1,0", "--1",  "1e99999"};
    int64_t value = 0;
    for (size_t i = 0; i < sizeof WHOLE / sizeof *WHOLE; i++) {
        ck_assert(text_as_integer(WHOLE[i].text, strlen(WHOLE[i].text), &value));
        ck_assert_int_eq(value, WHOLE[i].value);
    }
    for (size_t i = 0; i < sizeof OTHERS / sizeof *OTHERS; i++) {
        ck_assert_msg(!text_as_integer(OTHERS[i], strlen(OTHERS[i]), &value), "%s", OTHERS[i]);
    }
}
END_TEST

START_TEST(only_a_plainly_written_integer_registers_as_one) {
    static const char *const TEXTS[] = {"007", "-0", "+1", "1.0", " 1", "-", "9223372036854775808"};
    ck_assert(!label_of_text("0", 1).text && label_of_text("-35", 3).integer == -35);
    for (size_t i = 0; i < sizeof TEXTS / sizeof *TEXTS; i++) {
        ck_assert_ptr_eq(label_of_text(TEXTS[i], strlen(TEXTS[i])).text, TEXTS[i]);
    }
}
END_TEST

static Status parse(const char *text, Options *options) {
    Problem problem;
    return options_parse(text, strlen(text), options, &problem);
}

START_TEST(every_option_is_read) {
    Options options;
    ck_assert_int_eq(parse("epsilon=.25e1, vertices='-3 .. 6', algorithms='densest:0.5, cores', "
                           "method=Reference, eta=0.1, duplicates=trust, seed=9, steps=1e6, "
                           "max_vertices=50, beta=1e-3, arboricity=4, densest_solver=weights,",
                           &options),
                     STATUS_OK);
    ck_assert(options.epsilon == 2.5 && options.eta == 0.1 && options.beta == 0.001);
    ck_assert(options.range_first == -3 && options.range_size == 10 && options.max_vertices == 50);
    ck_assert(options.weight[ANSWER_CORES] == 1 && options.weight[ANSWER_DENSEST] == 0.5);
    ck_assert(!options.enabled[ANSWER_MATCHING] && options.method == METHOD_REFERENCE);
    ck_assert(options.trust_no_duplicates && options.seeded && options.seed == 9);
    ck_assert(options.steps == 1000000 && options.arboricity == 4);
    ck_assert(options.densest_solver == SOLVER_WEIGHTS);
}
END_TEST

START_TEST(bad_options_are_refused) {
    static const char *const BAD[] = {"eta=0",
                                      "eta=1.01",
                                      "eta=",
                                      "eta=inf",
                                      "eta=0x1p-1",
                                      "eta='0.5",
                                      "vertices=0",
                                      "vertices=2.5",
                                      "vertices=25000001",
                                      "vertices='1..'",
                                      "vertices='..1'",
                                      "vertices='-9223372036854775808..9223372036854775807'",
                                      "algorithms=''",
                                      "algorithms=core",
                                      "algorithms='cores,cores'",
                                      "seed=1.5",
                                      "algorithms=cores:",
                                      "algorithms=cores:0",
                                      "steps=0",
                                      "beta=1",
                                      "algorithms='cores,'",
                                      "arboricity=0",
                                      "duplicates=yes",
                                      "vertices=9, max_vertices=8",
                                      "=1",
                                      "method=practical",
                                      "densest_solver=flow"};
    Options options;
    for (size_t i = 0; i < sizeof BAD / sizeof *BAD; i++) {
        char text[200] = "epsilon=1, method=reference, ";
        ck_assert_int_eq(parse(text, &options), STATUS_OK);
        strncat(text, BAD[i], 150);
        ck_assert_msg(parse(text, &options) == STATUS_REFUSED, "%s", BAD[i]);
    }
    ck_assert_int_eq(parse("epsilon=0", &options), STATUS_REFUSED);
    ck_assert_int_eq(parse("epsilon=-1", &options), STATUS_REFUSED);
    ck_assert_int_eq(parse("epsilon=1.1e9", &options), STATUS_REFUSED);
    ck_assert_int_eq(parse("epsilon=1, method=fast", &options), STATUS_REFUSED);
}
END_TEST

TEST_SUITE("parsing", whole_numbers_are_read_exactly,
           only_a_plainly_written_integer_registers_as_one, every_option_is_read,
           bad_options_are_refused)
