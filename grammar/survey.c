/* The first pass over a file: counts line feeds and looks for bytes that are not plain ASCII. */
#include "grammar/survey.h"

#include "grammar/base/arena.h"

#include <string.h>

static void survey_bytes(Survey *survey, Str stretch) {
    for (const char *c = stretch.start; c < str_end(stretch); c++) {
        survey->line_feeds += *c == '\n';
        survey->tabs |= *c == '\t';
        survey->oddities |=
            !((*c >= ' ' && *c <= '~') || *c == '\n' || *c == '\t' || (*c == '\r' && c[1] == '\n'));
    }
}

#ifdef __GNUC__

typedef signed char Lanes __attribute__((vector_size(16)));
typedef unsigned char Bytes __attribute__((vector_size(16)));

static Bytes bytes_at(const char *at) {
    Bytes bytes;
    memcpy(&bytes, at, sizeof bytes);
    return bytes;
}

/* Like survey_bytes(), but handles 16 bytes at a time and does not record tabs. A comparison gives
 * -1 in each lane where it is true. MAX_STRETCH is small enough that a lane's count cannot
 * overflow. */
static inline void survey_lanes(Survey *survey, const char *from, const char *to,
                                bool has_returns) {
    Bytes line_feeds = {0};
    Lanes plain = ~(Lanes){0};
#pragma GCC unroll 4
    for (const char *at = from; at < to; at += sizeof(Bytes)) {
        fetch_ahead(at);
        Bytes bytes = bytes_at(at);
        Lanes is_line_feed = bytes == '\n';
        Lanes is_visible = (Lanes)(bytes + 1) > ' '; /* DEL and all higher bytes fail this */
        Lanes is_plain = is_visible | is_line_feed | (bytes == '\t');
        if (has_returns)
            is_plain |= (bytes == '\r') & (bytes_at(at + 1) == '\n');
        line_feeds -= (Bytes)is_line_feed;
        plain &= is_plain;
    }
    for (size_t i = 0; i < sizeof(Bytes); i++)
        survey->line_feeds += line_feeds[i];
    uint64_t halves[2];
    memcpy(halves, &plain, sizeof halves);
    survey->oddities |= (halves[0] & halves[1]) != UINT64_MAX;
}

void survey_stretch(Survey *survey, Str stretch) {
    const char *tail = str_end(stretch) - stretch.length % sizeof(Bytes);
    survey->returns = survey->returns || str_has(stretch, '\r');
    if (survey->returns)
        survey_lanes(survey, stretch.start, tail, true);
    else
        survey_lanes(survey, stretch.start, tail, false);
    survey->tabs = survey->tabs || str_has(stretch, '\t');
    survey_bytes(survey, str_between(tail, str_end(stretch)));
}

#else

void survey_stretch(Survey *survey, Str stretch) {
    survey_bytes(survey, stretch);
}

#endif
