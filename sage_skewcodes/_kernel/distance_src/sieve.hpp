// How much of a word the inner loop looks at: as little as still rejects nearly every word.
//
// Each kind measures a lower bound for the weight, on some columns. See algorithms/distance.md#the-sieve.
#pragma once

#include "code.hpp"
#include "scan.hpp"

namespace skewcodes {

struct Sieve {
    enum Kind {
        FOLDED,   // counts the places where one of the blocks differs: one count of bits for all of them
        FILTER,   // the alphabet's filter
        LOOKUP,   // the filter would pass too much: weighs each word by the table
    };
    Kind kind = FILTER;
    size_t symbols = 0;
    double nanoseconds = 0;  // for eight words, in the model

    // For words with `available` unknown symbols that may weigh `allowance`. With few words it is not worth a search.
    static Sieve choose(const Code& code, size_t available, Weight allowance, double words);

    size_t blocks() const { return symbols ? blocks_for(symbols) : 1; }
    // The fields of a tile that say how it measures.
    Tile shape(const Alphabet& alphabet) const;
    // Proof: the greatest distance in the inner loop that such a word can have.
    int32_t limit(const Alphabet& alphabet, Weight allowance) const {
        if (kind == FOLDED && alphabet.lightest > 1) allowance /= alphabet.lightest;
        return int32_t(allowance < INT32_MAX ? allowance : INT32_MAX - 1);
    }
};

}  // namespace skewcodes
