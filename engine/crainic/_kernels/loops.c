#include "loops.h"

#include <math.h>
#include <string.h>

#include "vectors.h"

#include "layers.h"
#include "units.h"
#include "vocoder.h"

const Loops TABLE = {
    multiply, mix, normalize, add_floats, add_bytes, lstm_step, sum_of_exponentials,
    score_rows, least, sort_places, try_join, decode, add_fade, to_pcm, vocode,
};
