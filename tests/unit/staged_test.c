/* --staged: the check reads git's index, and covers the models that the commit can affect. */
#include "tests/support/support.h"

#define GIT "git -c user.name=t -c user.email=t@example.invalid"
#define COMMIT "git add -A && " GIT " commit -qm x"

/* Every folder has a model with an old error, which nothing here can affect. */
static void only_the_models_that_staged_changes_affect_are_checked(void **state) {
    (void)state;
    write_with_error("old.ibs");
    shell("git init -q . && cp -r \"$CORPUS\"/clean/*/ . && for d in */; do cp old.ibs $d; done && "
          "mkdir tidy && cp \"$CORPUS\"/clean/cmos.ibs tidy && " COMMIT);
    static const char *const changes[][2] = {
        {"sed -i s/BGA/XGA/ pkg/matrix.pkg", "package/not-found"},
        {"git mv pkg/matrix.pkg ims", "package/not-found"},
        {"sed -i s/DEMO_CHIP/NEW_CHIP/ ebd/chip.ibs", "reference/missing-definition"},
        {"rm ami/demo_tx.ami", "reference/missing-file"},
        {"rm emd/module.iss", "reference/missing-file"},
        {"echo spoilt > ims/pair.s4p", "reference/wrong-kind"},
        {"echo '| more' >> pkg/ring.pkg; echo text > ami/notes.txt", "0 errors, 0 warnings"},
        {"echo '* more' >> ims/nets.iss", "0 errors, 0 warnings"},
        {"echo 'show = note' > tidy/.ibislintrc", "0 errors, 0 warnings, 0 notes in 1 file"},
    };
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        const char *out =
            shell("git reset -q --hard && %s && git add -A && ibislint --staged", changes[i][0])
                .out;
        assert_contains(out, changes[i][1]);
        assert_lacks(out, "old.ibs");
    }
    assert_refused(
        "mkdir none && echo 'fial-on = note' > none/.ibislintrc && git add -A && ibislint --staged",
        "did you mean 'fail-on'");
    assert_refused("rm -rf .git && GIT_CEILING_DIRECTORIES=$PWD/.. ibislint --staged", "needs git");
}

static void the_index_is_checked_and_not_the_work_tree(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"git rm -q --cached ims/pair.s4p", "reference/missing-file"},
        {"git rm -q --cached ims/pair.s4p && git add -N ims/pair.s4p", "reference/missing-file"},
        {"echo '|' >> ims/ts_pkg.ims && git add -A && rm ims/pair.s4p", "0 errors, 0 warnings"},
        {"sed -i '/^.End]/d' cmos.ibs && git add -A && cp \"$CORPUS\"/clean/cmos.ibs .", "1 error"},
        {"sed -i '/^.End]/d' cmos.ibs && git add -A && rm cmos.ibs", "1 error"},
        {"sed -i '1i |' cmos.ibs && git add -A && echo spoilt > cmos.ibs", "0 errors, 0 warnings"},
    };
    shell("git init -q . && cp -r \"$CORPUS\"/clean/ims \"$CORPUS\"/clean/cmos.ibs . && " COMMIT);
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(shell("git reset -q --hard && %s && ibislint --staged", cases[i][0]).out,
                        cases[i][1]);
    Result result =
        shell("git reset -q --hard && sed -i 's/^C_comp /c_comp /' cmos.ibs && git add -A && "
              "sed -i '1i |' cmos.ibs && ibislint --staged --fix");
    assert_contains(result.err, "not fixed, because it has changes that are not staged");
}

static void git_works_in_the_environment_of_a_hook(void **state) {
    (void)state;
    shell("mkdir top && cd top && git init -q . && mkdir in && cp \"$CORPUS\"/clean/cmos.ibs in "
          "&& " COMMIT);
    assert_contains(shell("cd top && git worktree add -q ../linked && cd ../linked/in && "
                          "sed -i '/^.End]/d' cmos.ibs && git add -A && "
                          "GIT_DIR=$(git rev-parse --absolute-git-dir) ibislint --staged")
                        .out,
                    "1 error");
    /* In a shallow clone, two commits can have no common ancestor. */
    assert_contains(shell("cd linked && git checkout -q --orphan other && " COMMIT " && "
                          "PRE_COMMIT_FROM_REF=linked PRE_COMMIT_TO_REF=other ibislint --staged")
                        .out,
                    "1 error");
    assert_contains(
        shell(
            "cd top && LC_ALL=C PRE_COMMIT_FROM_REF=none PRE_COMMIT_TO_REF=HEAD ibislint --staged")
            .err,
        "fatal: ");
}

static void the_files_of_a_changed_submodule_count_as_changed(void **state) {
    (void)state;
    shell(
        "git init -q . && cp \"$CORPUS\"/clean/ims/ts_pkg.ims . && sed -i 's,pair.s4p,data/&,' "
        "*.ims && "
        "mkdir data && (cd data && git init -q . && cp \"$CORPUS\"/clean/ims/pair.s4p . && " COMMIT
        ") && " COMMIT);
    assert_contains(shell("(cd data && echo spoilt > pair.s4p && " COMMIT
                          ") && git add -A && ibislint --staged")
                        .out,
                    "reference/wrong-kind");
}

#define REMOVE_END "sed -i '/^.End]/d' "

static void commit_one_model(void) {
    shell("git init -q -b main . && mkdir m doc && echo text > doc/a && "
          "cp \"$CORPUS\"/clean/cmos.ibs m && " COMMIT);
}

static void tracked_settings_and_baselines_come_from_the_index(void **state) {
    (void)state;
    commit_one_model();
    shell(
        "printf 'baseline = known\\n' > .ibislintrc && ibislint --write-baseline known m && " COMMIT
        " && " REMOVE_END "m/cmos.ibs && git add -A");
    assert_int_equal(shell("echo 'fail-on = never' >> .ibislintrc; ibislint --staged").status, 1);
    shell("git checkout -q .ibislintrc && ibislint --write-baseline known m");
    assert_int_equal(shell("ibislint --staged").status, 1);
    assert_int_equal(shell("git add known && ibislint --staged").status, 0);
}

static void a_change_of_linked_or_parent_settings_triggers_a_check(void **state) {
    (void)state;
    commit_one_model();
    shell(REMOVE_END
          "m/cmos.ibs && echo 'fail-on = never' > doc/rc && ln -s ../doc/rc m/.ibislintrc "
          "&& " COMMIT);
    assert_int_equal(shell(": > doc/rc && git add -A && ibislint --staged").status, 1);
    shell("echo 'exclude = m' > .ibislintrc && " COMMIT);
    assert_int_equal(shell("git rm -q .ibislintrc && ibislint --staged").status, 1);
}

static void a_name_may_start_with_a_dash(void **state) {
    (void)state;
    write_with_error("-a.ibs");
    assert_int_equal(shell("git init -q . && git add -A && ibislint --staged -a.ibs").status, 1);
}

static void a_sparse_checkout_hides_nothing(void **state) {
    (void)state;
    commit_one_model();
    shell("git checkout -qb vendor && " REMOVE_END "m/cmos.ibs && " COMMIT
          " && git checkout -q main && "
          "git sparse-checkout set doc && " GIT " merge -q --no-ff --no-commit vendor");
    assert_int_not_equal(shell("test -e m").status, 0);
    assert_contains(shell("ibislint --staged").out, "1 error");
}

static void a_file_is_read_as_a_checkout_would_write_it(void **state) {
    (void)state;
    shell("git init -q . && cp \"$CORPUS\"/clean/cmos.ibs . && "
          "git config filter.hide.clean 'tr a-zA-Z n-za-mN-ZA-M' && "
          "git config filter.hide.smudge 'tr a-zA-Z n-za-mN-ZA-M' && "
          "echo '*.ibs filter=hide' > .gitattributes && git add -A && rm cmos.ibs");
    assert_contains(shell("ibislint --staged").out, "0 errors, 0 warnings, 0 notes in 1 file");
}

static void a_link_is_followed_within_the_index(void **state) {
    (void)state;
    shell("git init -q . && mkdir data && cp \"$CORPUS\"/clean/ims/ts_pkg.ims . && "
          "cp \"$CORPUS\"/clean/ims/pair.s4p data && ln -s data/pair.s4p . && " COMMIT);
    assert_contains(shell("echo spoilt > data/pair.s4p && git add -A && "
                          "cp \"$CORPUS\"/clean/ims/pair.s4p data && ibislint --staged")
                        .out,
                    "reference/wrong-kind");
}

static void an_excluded_staged_model_is_counted(void **state) {
    (void)state;
    commit_one_model();
    shell(REMOVE_END "m/cmos.ibs && git add -A");
    Result result = shell("PRE_COMMIT=1 ibislint --staged");
    assert_contains(result.out, "1 staged file not checked, as excluded");
    assert_int_equal(result.status, 0);
}

static void a_merge_conflict_excludes_nothing(void **state) {
    (void)state;
    commit_one_model();
    shell("git checkout -qb side && " REMOVE_END "m/cmos.ibs && echo side > doc/a && " COMMIT " && "
          "git checkout -q main && echo main > doc/a && " COMMIT "; " GIT " merge side; "
          "echo both > doc/a && git add -A");
    assert_contains(shell("PRE_COMMIT=1 ibislint --staged").out, "1 error");
}

static void a_push_checks_the_pushed_commit(void **state) {
    (void)state;
    commit_one_model();
    shell("git checkout -qb side && " REMOVE_END "m/cmos.ibs && " COMMIT
          " && git checkout -q main");
    assert_contains(shell("PRE_COMMIT_FROM_REF=main PRE_COMMIT_TO_REF=side ibislint --staged").out,
                    "1 error");
}

/* The module is checked because its netlist has changed, which cannot affect its part. */
static void old_errors_behind_an_affected_file_are_left_out(void **state) {
    (void)state;
    shell("git init -q . && cp \"$CORPUS\"/clean/emd/* . && "
          "sed -i 's/^.Manufacturer.*/&\\n[Unheard Of]/' module.ems chip.ibs && " COMMIT);
    const char *out = shell("echo '* more' >> module.iss && git add -A && ibislint --staged").out;
    assert_lacks(out, "chip.ibs");
    assert_contains(shell("ibislint module.emd").out, "chip.ibs");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(only_the_models_that_staged_changes_affect_are_checked),
        TEST(the_index_is_checked_and_not_the_work_tree),
        TEST(git_works_in_the_environment_of_a_hook),
        TEST(the_files_of_a_changed_submodule_count_as_changed),
        TEST(tracked_settings_and_baselines_come_from_the_index),
        TEST(a_change_of_linked_or_parent_settings_triggers_a_check),
        TEST(a_name_may_start_with_a_dash),
        TEST(a_sparse_checkout_hides_nothing),
        TEST(a_file_is_read_as_a_checkout_would_write_it),
        TEST(a_link_is_followed_within_the_index),
        TEST(an_excluded_staged_model_is_counted),
        TEST(a_merge_conflict_excludes_nothing),
        TEST(a_push_checks_the_pushed_commit),
        TEST(old_errors_behind_an_affected_file_are_left_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
