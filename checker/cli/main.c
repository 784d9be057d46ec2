/* The entry point. It stands alone so that the tests can link all the rest. */
#include "checker/cli/run.h"

int main(int count, char **arguments) {
    return ibislint_run(count, arguments);
}
