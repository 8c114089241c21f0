// Checks a distance certificate of sage_skewcodes. It needs only the standard library, and shares no code with the
// search that found the distance.
//
//     c++ -std=c++17 -O2 -pthread check_certificate.cpp -o check_certificate
//     ./check_certificate FILE [--estimate] [--threads N] [--spot FRACTION SEED]
//
// A certificate gives a finite ring by its products, a code by its generators, a weight, a word, and an argument that
// no word is lighter. The argument is a tree of steps, and `Checker::prove` has one function for each kind. Each is
// preceded by the reason why it is sound. The exit status is 0 only after a full check, or after --estimate.

#include <algorithm>
#include <atomic>
#include <cctype>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <fstream>
#include <functional>
#include <future>
#include <iostream>
#include <map>
#include <memory>
#include <mutex>
#include <numeric>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

namespace certificate {

using Int = int64_t;
using Vec = std::vector<Int>;
using Rows = std::vector<Vec>;

void require(bool holds, const char* failure) {
    if (!holds) throw std::invalid_argument(failure);
}

// ---------------------------------------------------------------- JSON

struct Json {
    std::string text;  // of a string, a number or a constant
    bool is_string = false, is_list = false;
    std::vector<std::string> keys;
    std::vector<Json> items;

    bool has(const std::string& key) const { return std::count(keys.begin(), keys.end(), key); }
    const Json& operator[](const std::string& key) const {
        if (!has(key)) throw std::invalid_argument("the key \"" + key + "\" is missing");
        return items[std::find(keys.begin(), keys.end(), key) - keys.begin()];
    }
    const std::vector<Json>& list() const { return require(is_list, "a list is missing"), items; }
    Int number(Int below = INT64_MAX) const {
        const bool is_natural = !is_string && !text.empty() && text.find_first_not_of("0123456789") == text.npos;
        require(is_natural && text.size() < 20 && std::stoull(text) < uint64_t(below), "a number is out of range");
        return std::stoll(text);
    }
    Vec numbers(Int below, size_t count = SIZE_MAX) const {
        require(count == SIZE_MAX || list().size() == count, "a list has the wrong length");
        Vec result;
        for (const Json& item : list()) result.push_back(item.number(below));
        return result;
    }
};

Json parse(std::istream& in, int depth = 0) {
    Json value;
    char first = 0, next = 0;
    require(in >> first && depth < 100, "the file is not JSON");
    if (first == '"') {
        for (value.is_string = true; in.get(next) && next != '"'; value.text += next)
            if (next == '\\') value.text += char(in.get());
    } else if (first == '[' || first == '{') {
        value.is_list = first == '[';
        const char last = value.is_list ? ']' : '}';
        if ((in >> std::ws).peek() == last) in.get(next);
        while (next != last) {
            if (!value.is_list) {
                const Json key = parse(in, depth + 1);
                require(key.is_string && !value.has(key.text) && in >> next && next == ':', "a key is malformed");
                value.keys.push_back(key.text);
            }
            value.items.push_back(parse(in, depth + 1));
            require(in >> next && (next == ',' || next == last), "the file is not JSON");
        }
    } else {
        for (value.text = first; std::isalnum(in.peek()) || in.peek() == '.';) value.text += char(in.get());
    }
    return value;
}

// ---------------------------------------------------------------- Symbols, words and groups of words

// The group of the symbols is the sum of the Z/moduli[i]. The file numbers the symbol with the coordinates c by
// c[0] + moduli[0] * (c[1] + ...). Here a word is the list of the coordinates of all its symbols.
struct Alphabet {
    Vec moduli;
    size_t rank = 0;
    Int size = 1;
    bool is_hamming = false;
    std::function<Int(const Vec& symbol)> weight;

    Int modulus(size_t coordinate) const { return moduli[coordinate % rank]; }
    Vec word(const Json& numbers, size_t length) const {
        Vec result;
        for (Int rest : numbers.numbers(size, length))
            for (Int m : moduli) result.push_back(rest % m), rest /= m;
        return result;
    }
    Int number(const Vec& symbol) const {
        Int result = 0;
        for (size_t i = rank; i--;) result = result * moduli[i] + symbol[i];
        return result;
    }
    Vec columns(const Vec& word, size_t begin, size_t end) const {
        return Vec(word.begin() + begin * rank, word.begin() + end * rank);
    }
    Vec at(const Vec& word, size_t column) const { return columns(word, column, column + 1); }
    Vec plus(Vec x, const Vec& y, Int times = 1) const {
        for (size_t i = 0; i < x.size(); ++i) x[i] = (x[i] + times * y[i] + modulus(i)) % modulus(i);
        return x;
    }
    Int weigh(const Vec& word) const {
        Int total = 0;
        for (size_t column = 0; column < word.size() / rank; ++column) total += weight(at(word, column));
        return require(total < Int(1) << 40, "a weight is too large"), total;
    }
};

bool is_zero(const Vec& word) {
    return std::all_of(word.begin(), word.end(), [](Int x) { return !x; });
}
Vec joined(Vec left, const Vec& right) { return left.insert(left.end(), right.begin(), right.end()), left; }

// An additive map from symbols to words, by the images of the basis. It acts on a word symbol by symbol.
struct Map {
    Alphabet from, to;
    Rows images;

    Map(const Alphabet& from_, const Alphabet& to_, Rows images_) : from(from_), to(to_), images(std::move(images_)) {
        require(images.size() == from.rank, "a map has the wrong number of images");
        for (size_t i = 0; i < from.rank; ++i)
            require(is_zero(to.plus(Vec(images[i].size()), images[i], from.moduli[i])), "a map is not additive");
    }
    static Map on(const Alphabet& alphabet, const Json& numbers) {
        Rows images;
        const Vec all = alphabet.word(numbers, alphabet.rank);
        for (size_t i = 0; i < alphabet.rank; ++i) images.push_back(alphabet.at(all, i));
        return Map(alphabet, alphabet, images);
    }
    Vec operator()(const Vec& word) const {
        Vec result;
        for (size_t start = 0; start < word.size(); start += from.rank) {
            Vec image(images[0].size());
            for (size_t i = 0; i < from.rank; ++i)
                if (word[start + i]) image = to.plus(std::move(image), images[i], word[start + i]);
            result.insert(result.end(), image.begin(), image.end());
        }
        return result;
    }
};

using Function = std::function<Vec(const Vec&)>;

Rows mapped(const Rows& rows, const Function& function) {
    Rows result;
    for (const Vec& row : rows)
        if (Vec image = function(row); !is_zero(image)) result.push_back(std::move(image));
    return result;
}

// An echelon form, by Euclid's algorithm, of the lattice of the integer vectors that stand for some words. Row j starts
// in coordinate j, and is at first the modulus there. Only the first `width` coordinates are eliminated.
struct Echelon {
    const Alphabet& alphabet;
    Rows rows;

    Echelon(const Alphabet& alphabet_, size_t width, const Rows& words = {}) : alphabet(alphabet_), rows(width) {
        for (const Vec& word : words) insert(word);
    }
    void subtract(Vec& word, size_t j) const {
        const Int times = word[j] / rows[j][j];
        word[j] -= times * rows[j][j];
        for (size_t i = j + 1; times && i < word.size(); ++i)
            if (const Int m = alphabet.modulus(i); rows[j][i]) word[i] = (word[i] + times * (m - rows[j][i])) % m;
    }
    // Returns what is left of the word, which is zero on the first `width` coordinates.
    Vec insert(Vec word) {
        for (size_t j = 0; j < rows.size(); ++j) {
            if (word[j] && rows[j].empty()) rows[j].resize(word.size()), rows[j][j] = alphabet.modulus(j);
            while (word[j] && (subtract(word, j), word[j])) std::swap(word, rows[j]);
        }
        return word;
    }
    bool contains(Vec word) const {
        for (size_t j = 0; j < rows.size(); ++j)
            if (word[j] && (rows[j].empty() || (subtract(word, j), word[j]))) return false;
        return true;
    }
    bool contains(const Rows& words) const {
        return std::all_of(words.begin(), words.end(), [&](const Vec& word) { return contains(word); });
    }
    Rows basis() const {
        return mapped(rows, [](const Vec& row) { return row; });
    }
};

// Generators of the sums of these rows that an additive function, into words over the same symbols, takes to zero.
Rows kernel(const Alphabet& alphabet, const Rows& rows, const Function& function) {
    if (rows.empty()) return {};
    Echelon echelon(alphabet, function(rows[0]).size());
    return mapped(rows, [&](const Vec& row) {
        const Vec rest = echelon.insert(joined(function(row), row));
        return Vec(rest.end() - row.size(), rest.end());
    });
}

// The sums of `rows`. Those that are zero or sums of `outside` do not count.
struct Code {
    Alphabet alphabet;
    size_t length;
    Rows rows, outside;

    Echelon echelon(const Rows& words) const { return Echelon(alphabet, length * alphabet.rank, words); }
    Rows vanishing(const Rows& words, size_t column) const {
        return kernel(alphabet, words, [&](const Vec& word) { return alphabet.at(word, column); });
    }
};

Map gray_map(const Alphabet& from, const Json& metric, const Json& file);

// A metric is named, or is that of the image under a Gray map. For other names the file lists the weights.
Alphabet read_alphabet(const Json& ring, const Json& metric, const Json& file) {
    Alphabet plain;
    plain.moduli = ring["moduli"].numbers(Int(1) << 31);
    plain.rank = plain.moduli.size();
    require(plain.rank > 0, "the ring has no coordinates");
    for (Int m : plain.moduli)
        require(m > 1 && plain.size <= (Int(1) << 62) / m, "a modulus is out of range"), plain.size *= m;
    Alphabet result = plain;
    Vec table;
    if (metric.has("gray") && metric["gray"].text == "additive") {
        result.weight = [map = gray_map(plain, metric, file)](const Vec& x) { return map.to.weigh(map(x)); };
    } else if (metric.has("gray") && metric["gray"].text == "table") {
        const Alphabet target = read_alphabet(metric["codomain"], metric["metric"], file);
        for (const Json& image : metric["images"].list()) table.push_back(target.weigh(target.word(image, SIZE_MAX)));
    } else if ((result.is_hamming = metric.text == "hamming")) {
        result.weight = [](const Vec& x) { return !is_zero(x); };
    } else if (!file.has("weights")) {
        const bool is_lee = metric.text == "lee";
        require((is_lee || metric.text == "euclidean") && plain.rank == 1 && ring["one"].number() == 1,
                "the metric is unknown");
        result.weight = [is_lee, m = plain.size](const Vec& x) {
            const Int lee = std::min({x[0], m - x[0], Int(1) << 20});
            return require(lee < 1 << 20, "a weight is too large"), is_lee ? lee : lee * lee;
        };
    } else {
        table = file["weights"].numbers(Int(1) << 40);
    }
    if (result.weight) return result;
    require(Int(table.size()) == plain.size && !table[0], "the weights do not fit the ring");
    result.weight = [plain, table](const Vec& x) { return table[plain.number(x)]; };
    return result;
}

Map gray_map(const Alphabet& from, const Json& metric, const Json& file) {
    const Alphabet target = read_alphabet(metric["codomain"], metric["metric"], file);
    Rows images;
    for (const Json& image : metric["images"].list())
        images.push_back(target.word(image, metric["images"].items[0].list().size()));
    return Map(from, target, images);
}

// ---------------------------------------------------------------- Work on several threads

// Every thread walks the top of one tree. Each node at some depth is a task, which goes to one of them.
struct Run {
    std::atomic<uint64_t> next_task{0};
    std::atomic<bool> stopped{false};
    std::atomic<uint64_t> microseconds{0};  // of the work that is done, as estimated
    double fraction = 1;                    // of the tasks that are run, by the seed
    uint64_t seed = 0;
};

struct Worker {
    Run& run;
    uint64_t met = 0, mine = run.next_task++;
    double nanoseconds = 0;

    bool takes_task() {
        if (met++ != mine) return false;
        uint64_t hash = mine + run.seed * 0x9e3779b97f4a7c15;
        for (int round = 0; round < 3; ++round) hash = (hash ^ hash >> 31) * 0xbf58476d1ce4e5b9;
        return (hash >> 11) * 0x1p-53 < run.fraction || (end_task(), false);
    }
    void end_task() { mine = run.next_task++; }
    void spend(double more) {
        if ((nanoseconds += more) > 1e6) run.microseconds += uint64_t(nanoseconds / 1e3), nanoseconds = 0;
    }
};

struct Job {
    double words, nanoseconds;
    std::function<void(Worker&)> work;
};

// ---------------------------------------------------------------- The enumeration

// The symbols that the entries of a code generate, numbered from 0 for zero, with tables.
struct Symbols {
    using Word = std::vector<uint16_t>;
    Alphabet alphabet;
    Rows elements, generators;
    std::map<Vec, uint16_t> index;
    Word sums, negatives;
    Vec weights;
    size_t size, planes = 1;
    Int lightest = INT64_MAX, heaviest = 0;

    explicit Symbols(const Code& code)
        : alphabet(code.alphabet), elements{Vec(alphabet.rank)}, index{{elements[0], 0}} {
        Echelon entries(alphabet, alphabet.rank);
        for (const Vec& row : code.rows)
            for (size_t column = 0; column < code.length; ++column) entries.insert(alphabet.at(row, column));
        generators = entries.basis();
        std::vector<std::pair<size_t, size_t>> origins(1);  // each element is an earlier one plus a generator
        std::vector<Word> plus_generator(generators.size());
        for (size_t x = 0; x < elements.size(); ++x)
            for (size_t g = 0; g < generators.size(); ++g) {
                const auto [sum, is_new] = index.emplace(alphabet.plus(elements[x], generators[g]), elements.size());
                if (is_new) elements.push_back(sum->first), origins.emplace_back(x, g);
                require(elements.size() <= 4096, "an enumeration has more than 4,096 symbols");
                plus_generator[g].push_back(sum->second);
            }
        negatives.resize(size = elements.size());
        for (size_t x = 0; x < size; ++x) {
            for (size_t y = 0; y < size; ++y) {
                sums.push_back(x ? plus_generator[origins[x].second][sum(origins[x].first, y)] : y);
                if (!sums.back()) negatives[x] = uint16_t(y);
            }
            weights.push_back(alphabet.weigh(elements[x]));
            if (x) lightest = std::min(lightest, weights[x]), heaviest = std::max(heaviest, weights[x]);
        }
        require(lightest > 0, "a nonzero symbol has no weight");
        while (size > size_t(1) << planes) ++planes;
    }
    uint16_t sum(size_t x, size_t y) const { return sums[x * size + y]; }
    void add(Word& result, const Word& x, const Word& y) const {
        for (size_t i = 0; i < x.size(); ++i) result[i] = sum(x[i], y[i]);
    }
    Word plus(Word x, const Word& y) const { return add(x, x, y), x; }
    Int weigh(const Word& word) const {
        Int total = 0;
        for (uint16_t x : word) total += weights[x];
        return total;
    }
    Word numbered(const Vec& word) const {
        Word result;
        for (size_t j = 0; j < word.size() / alphabet.rank; ++j) result.push_back(index.at(alphabet.at(word, j)));
        return result;
    }
};
using Word = Symbols::Word;

#ifdef __x86_64__
#define WITH_POPCOUNT __attribute__((target("popcnt")))
#else
#define WITH_POPCOUNT
#endif

// The first entry from `entry` on that differs from `packed` in at most `most` symbols, or `end`. Each has `size`
// integers: for each block of 64 symbols, one for each bit of their numbers.
template <size_t PLANES>
WITH_POPCOUNT const uint64_t* first_near(const uint64_t* packed, const uint64_t* entry, const uint64_t* end,
                                         size_t size, size_t planes, Int most) {
    for (; entry < end; entry += size) {
        Int count = 0;
        size_t block = 0;
        do {
            uint64_t differs = 0;
            for (size_t p = 0; p < (PLANES ? PLANES : planes); ++p, ++block) differs |= packed[block] ^ entry[block];
            count += __builtin_popcountll(differs);
        } while (__builtin_expect(count <= most, false) && block < size);
        if (count <= most) break;
    }
    return entry;
}

// Visits the words of a given weight on an information set, whose first nonzero symbol there is a leader.
//
// Let C(i) be the subcode that vanishes on the first i columns of the set. For each value that C(i) takes in the next
// column, `choices[i]` has one of its words. Each word of the code is in one way a sum of one choice for each i, and
// its first i choices fix its first i symbols. So a branch can be cut as soon as those weigh too much.
//
// If each symbol is such a value, the choices can be made to vanish on the other columns of the set. The sums of the
// last choices are then put into tables, negated, and compared with the sum of the first ones by bits.
class Enumeration {
  public:
    Enumeration(const Code& code, std::shared_ptr<const Symbols> symbols, const Vec& columns, std::vector<bool> leaders,
                Int target)
        : code_(code),
          shared_(symbols),
          s_(*symbols),
          outside_(code_.echelon(code.outside)),
          columns_(columns),
          leaders_(leaders),
          target_(target) {
        Rows rest = code.rows;
        for (Int column : columns) {
            std::vector<Word> choices{Word(code.length)};
            std::vector<bool> is_taken(s_.size);
            is_taken[0] = true;
            for (size_t r = 0; r < rest.size() && choices.size() < s_.size; ++r) {
                const Word row = s_.numbered(rest[r]);
                for (size_t i = 0; i < choices.size(); ++i)
                    if (const uint16_t value = s_.sum(choices[i][column], row[column]); !is_taken[value])
                        is_taken[value] = true, choices.push_back(s_.plus(choices[i], row));
            }
            std::sort(choices.begin(), choices.end(), [&](auto& x, auto& y) { return x[column] < y[column]; });
            is_free_ &= choices.size() == s_.size;
            choices_.push_back(std::move(choices));
            rest = code.vanishing(rest, column);
        }
        require(rest.empty(), "a nonzero word vanishes on an information set");
        for (size_t i = 0; is_free_ && i < columns.size(); ++i)
            for (Word& choice : choices_[i])
                for (size_t j = i + 1; j < columns.size(); ++j)
                    if (const uint16_t x = choice[columns[j]]) s_.add(choice, choice, choices_[j][s_.negatives[x]]);
        for (size_t column = 0; column < code.length; ++column)
            if (!std::count(columns.begin(), columns.end(), Int(column))) others_.push_back(column);
    }

    // For the weights from 1 to `level`: with tables one job for each, and else one for all.
    // The counts and the times only steer the work.
    static void add_jobs(const std::shared_ptr<Enumeration>& self, Int level, std::vector<Job>& jobs) {
        const Symbols& s = self->s_;
        level = std::min({level, std::max<Int>(self->target_, 0), Int(self->columns_.size()) * s.heaviest});
        require(level < 1 << 16, "a level is too high");
        std::vector<double> counts(level + 1);
        counts[0] = 1;
        for (size_t i = 0; i < self->columns_.size(); ++i) {
            std::map<Int, double> symbols;
            for (const Word& choice : self->choices_[i]) ++symbols[s.weights[choice[self->columns_[i]]]];
            for (Int weight = level; weight > 0; --weight)
                for (auto own = symbols.upper_bound(0); own != symbols.end() && own->first <= weight; ++own)
                    counts[weight] = std::min(counts[weight] + own->second * counts[weight - own->first], 1e280);
        }
        const double share = std::count(self->leaders_.begin() + 1, self->leaders_.end(), true) / (s.size - 1.0);
        const double per_node = 30 + 3.0 * self->code_.length + s.size;
        if (level && (!self->is_free_ || s.heaviest > 8 * s.lightest)) {
            const double words = share * std::accumulate(counts.begin(), counts.end(), 0.0);
            jobs.push_back({words, words * per_node, [=](Worker& w) { self->visit(level, {}, per_node, w); }});
            return;
        }
        for (Int weight = 1; weight <= level; ++weight) {
            Int depth = 0;
            for (double held = 0; depth + 1 < weight; ++depth) {
                held += counts[depth + 1] * s.planes * (self->code_.length / 64 + 1);
                if (held > 4e6 || counts[depth + 1] > share * counts[weight - depth] + (s.heaviest > 1) * 1e3) break;
            }
            const double needed = (self->target_ - weight) / s.lightest / (1 - 1.0 / s.size);
            const bool is_filtered = s.lightest == s.heaviest || needed <= 0.8 * self->others_.size();
            const double per_word = is_filtered ? (0.6 + 0.4 * s.planes) * (1 + std::floor(needed / 60)) : per_node;
            const double words = share * counts[weight], nodes = share * counts[weight - depth] + counts[depth];
            auto tables = std::make_shared<Tables>();
            jobs.push_back({words, words * per_word + nodes * per_node, [=](Worker& worker) {
                                std::call_once(tables->are_filled, [&] { self->fill(*tables, depth); });
                                self->visit(weight, *tables, per_word, worker);
                            }});
        }
    }

  private:
    struct Table {
        std::vector<uint64_t> others, columns;  // the entries, on the other columns and on those of the set
        std::vector<size_t> counts;             // how many of them vanish on the first i columns of the set
    };
    struct Tables {
        std::once_flag are_filled;
        std::vector<Table> by_weight;
    };

    const Code code_;
    const std::shared_ptr<const Symbols> shared_;
    const Symbols& s_;
    const Echelon outside_;
    const Vec columns_;
    const std::vector<bool> leaders_;
    const Int target_;
    Vec others_;
    std::vector<std::vector<Word>> choices_;
    bool is_free_ = true;

    size_t packed_size(const Vec& columns) const { return (columns.size() + 63 + columns.empty()) / 64 * s_.planes; }
    void pack(const Word& word, const Vec& columns, std::vector<uint64_t>& list) const {
        for (size_t start = 0; start == 0 || start < columns.size(); start += 64)
            for (size_t p = 0; p < s_.planes; ++p) {
                uint64_t bits = 0;
                for (size_t j = std::min(start + 64, columns.size()); j-- > start;)
                    bits = bits << 1 | (word[columns[j]] >> p & 1);
                list.push_back(bits);
            }
    }
    void subtract(Word& word, const Vec& columns, const uint64_t* packed) const {
        for (size_t j = 0; j < columns.size(); ++j) {
            size_t x = 0;
            for (size_t p = 0; p < s_.planes; ++p) x |= (packed[j / 64 * s_.planes + p] >> j % 64 & 1) << p;
            word[columns[j]] = s_.sum(word[columns[j]], s_.negatives[x]);
        }
    }

    // Appends the negatives of `word` plus each sum of choices from i on, with a nonzero one at i, of this weight.
    void append(Table& table, size_t i, const Word& word, Int weight) const {
        for (size_t x = 1; x < s_.size; ++x) {
            if (s_.weights[x] > weight) continue;
            const Word next = s_.plus(word, choices_[i][s_.negatives[x]]);
            if (s_.weights[x] == weight) pack(next, others_, table.others), pack(next, columns_, table.columns);
            for (size_t j = i + 1; s_.weights[x] < weight && j < columns_.size(); ++j)
                append(table, j, next, weight - s_.weights[x]);
        }
    }
    void fill(Tables& tables, Int depth) const {
        const Word zero(code_.length);
        for (Int weight = 0; weight <= depth; ++weight) {
            Table& table = tables.by_weight.emplace_back();
            if (!weight) pack(zero, others_, table.others), pack(zero, columns_, table.columns);
            table.counts.assign(columns_.size() + 1, !weight);
            for (size_t i = columns_.size(); i--; table.counts[i] = table.others.size() / packed_size(others_))
                append(table, i, zero, weight);
        }
    }

    void examine(const Word& word) const {
        if (s_.weigh(word) > target_) return;
        Vec coordinates;
        for (uint16_t x : word) coordinates = joined(std::move(coordinates), s_.elements[x]);
        require(outside_.contains(coordinates), "there is a word that is lighter than the argument allows");
    }

    // The words of this weight on the set. Without tables, the lighter ones too.
    void visit(Int weight, const Tables& tables, double per_word, Worker& worker) const {
        const Int depth = Int(tables.by_weight.size()) - 1, most = (target_ - weight) / s_.lightest;
        // A branch starts a task with this nonzero choice. One that ends earlier is run by every thread.
        const Int task_depth = std::min<Int>(3, 1 + (weight - std::max<Int>(depth, 0) - 1) / s_.heaviest);
        const size_t size = packed_size(others_);
        const auto near = s_.planes == 1 ? first_near<1> : s_.planes == 2 ? first_near<2> : first_near<0>;
        std::vector<Word> sums(columns_.size() + 1, Word(code_.length));
        std::vector<uint64_t> packed;
        auto compare = [&](const Word& word, const Table& table, size_t count) {
            packed.clear();
            pack(word, others_, packed);
            const uint64_t *begin = table.others.data(), *end = begin + count * size;
            for (auto entry = begin; (entry = near(packed.data(), entry, end, size, s_.planes, most)) < end;
                 entry += size) {
                Word& sum = sums.back() = word;
                subtract(sum, others_, entry);
                subtract(sum, columns_, &table.columns[(entry - begin) / size * packed_size(columns_)]);
                examine(sum);
            }
            worker.spend(count * per_word);
        };
        auto walk = [&](auto& again, size_t i, const Word& word, Int left, Int nonzero) -> void {
            if (left <= depth) return compare(word, tables.by_weight[left], tables.by_weight[left].counts[i]);
            if (i == columns_.size()) return depth < 0 && nonzero ? (worker.spend(per_word), examine(word)) : void();
            for (const Word& choice : choices_[i]) {
                const uint16_t value = choice[columns_[i]], x = s_.sum(word[columns_[i]], value);
                if (s_.weights[x] > left || (!nonzero && !leaders_[x]) || worker.run.stopped) continue;
                const bool is_task = x && nonzero + 1 == task_depth;
                if (is_task && !worker.takes_task()) continue;
                if (value) s_.add(sums[i], word, choice);
                again(again, i + 1, value ? sums[i] : word, left - s_.weights[x], nonzero + !!x);
                if (is_task) worker.end_task();
            }
        };
        walk(walk, 0, Word(code_.length), weight, 0);
    }
};

// ---------------------------------------------------------------- The argument

class Checker {
  public:
    Int distance = 0;
    std::string statement;
    std::vector<Job> jobs;

    // Verifies the word and the argument, but for the enumerations, which become `jobs`.
    explicit Checker(std::istream& in) : file_(parse(in)) {
        require((in >> std::ws).peek() == EOF, "the file is not JSON");
        require(file_["format"].text == "sage_skewcodes distance certificate", "the file is no certificate");
        require(file_["version"].number() == (file_["side"].text == "sums" ? 2 : 1), "the format version is wrong");
        const Json& ring = file_["ring"];
        Code code{read_alphabet(ring, file_["metric"], file_), size_t(file_["length"].number(1 << 15)), {}, {}};
        code.rows = module(code, file_["generators"]);
        if (file_.has("outside")) code.outside = module(code, file_["outside"]);
        const Echelon words = code.echelon(code.rows);
        require(words.contains(code.outside), "the subcode does not lie in the code");
        const Vec word = code.alphabet.word(file_["word"], code.length);
        require(words.contains(word), "the word does not lie in the code");
        require(!code.echelon(code.outside).contains(word), "the word is zero, or lies in the subcode");
        require(code.alphabet.weigh(word) == (distance = file_["distance"].number()), "the word has another weight");
        prove(code, distance, file_["argument"], &file_["metric"]);
        const std::string metric = file_["metric"].has("gray") ? "Gray" : file_["metric"].text;
        statement = "over a ring of " + std::to_string(code.alphabet.size) + " elements, the code of length " +
                    std::to_string(code.length) + " has the least " + metric + " weight " + std::to_string(distance) +
                    (file_.has("outside") ? " outside its subcode" : "") +
                    (file_.has("weights") ? ", by the weights that the file lists" : "");
    }

    double total(double Job::* field) const {
        return std::accumulate(jobs.begin(), jobs.end(), 0.0,
                               [&](double sum, const Job& job) { return sum + job.*field; });
    }

    // Returns false if `go_on` did, which hears about every 50 ms how many estimated seconds are done.
    bool run(unsigned threads, double fraction, uint64_t seed, const std::function<bool(double)>& go_on) {
        Run run;
        run.fraction = fraction;
        bool is_given_up = false;
        for (Job& job : jobs) {
            run.next_task = 0;
            run.seed = seed++;
            std::vector<std::future<void>> workers;
            for (unsigned i = 0; i < (job.nanoseconds < 1e6 ? 1 : std::max(threads, 1u)); ++i)
                workers.push_back(std::async(std::launch::async, [&] {
                    try {
                        Worker worker{run};
                        job.work(worker);
                    } catch (...) {
                        run.stopped = true;
                        throw;
                    }
                }));
            for (auto& worker : workers)
                while (worker.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready)
                    if (!is_given_up && !go_on(run.microseconds / 1e6)) run.stopped = is_given_up = true;
            for (auto& worker : workers) worker.get();
            if (is_given_up || !go_on(run.microseconds / 1e6)) return false;
            job.work = nullptr;  // which frees its tables
        }
        return true;
    }

  private:
    const Json file_;

    // The multiples of these words by the ring, on the side that the file names. An additive code has only sums.
    Rows module(const Code& code, const Json& generators) const {
        const Alphabet& alphabet = code.alphabet;
        const std::string side = file_["side"].text;
        require(side == "left" || side == "right" || side == "sums", "the side is unknown");
        Rows products, words;
        if (side == "sums")
            for (const Json& word : generators.list()) words.push_back(alphabet.word(word, code.length));
        for (const Json& row : file_["ring"]["products"].list()) products.push_back(alphabet.word(row, alphabet.rank));
        require(products.size() == alphabet.rank, "the products do not fit the ring");
        for (size_t i = 0; i < alphabet.rank && side != "sums"; ++i) {
            Rows images;
            for (size_t j = 0; j < alphabet.rank; ++j)
                images.push_back(side == "left" ? alphabet.at(products[i], j) : alphabet.at(products[j], i));
            const Map times(alphabet, alphabet, images);
            for (const Json& word : generators.list()) words.push_back(times(alphabet.word(word, code.length)));
        }
        return words.empty() ? words : code.echelon(words).basis();
    }

    // Shows that each word that counts weighs at least `bound`. `metric` is given while the symbols are the ring's.
    void prove(const Code& code, Int bound, const Json& argument, const Json* metric = nullptr) {
        if (code.rows.empty() || bound <= 0) return;
        const std::string step = argument["step"].text;
        if (step == "gray image" && metric) return by_gray_image(code, bound, argument, *metric);
        if (step == "socle") return by_socle(code, bound, argument);
        if (step == "sum") return by_sum(code, bound, argument);
        if (step == "tail") return by_tail(code, bound, argument);
        if (step == "supports") return by_supports(code, bound);
        require(step == "information sets", "a step is unknown");
        by_information_sets(code, bound, argument);
    }

    // A word weighs what its image does. If the map is injective, the image of a word that counts does so too.
    void by_gray_image(const Code& code, Int bound, const Json& argument, const Json& metric) {
        require(metric["gray"].text == "additive", "the Gray map is not additive");
        const Map map = gray_map(code.alphabet, metric, file_);
        const size_t width = map.images[0].size() / map.to.rank;
        const Rows images = Echelon(map.to, width * map.to.rank, map.images).basis();
        Int size = 1;
        for (const Vec& row : images) {
            const size_t j = std::find_if(row.begin(), row.end(), [](Int x) { return x; }) - row.begin();
            size *= map.to.modulus(j) / row[j];
        }
        require(size == code.alphabet.size, "the Gray map is not injective");
        prove({map.to, code.length * width, mapped(code.rows, map), mapped(code.outside, map)}, bound,
              argument["image"]);
    }

    // No map of the symbols raises a Hamming weight. The maps of the radical keep the code, and long products of them
    // vanish, so they take any nonzero word to a nonzero one that they all kill. Some part's map does not kill that.
    void by_socle(const Code& code, Int bound, const Json& argument) {
        const Alphabet& alphabet = code.alphabet;
        require(alphabet.is_hamming, "the socle serves the Hamming weight alone");
        const Echelon words = code.echelon(code.rows);
        Rows socle = code.rows, left(alphabet.rank, Vec(alphabet.rank));
        std::vector<Map> radical;
        for (const Json& images : argument["radical"].list()) {
            radical.push_back(Map::on(alphabet, images));
            require(words.contains(mapped(code.rows, radical.back())), "a map of the radical does not keep the code");
            socle = kernel(alphabet, socle, radical.back());
        }
        for (size_t i = 0; i < alphabet.rank; ++i) left[i][i] = 1;
        for (int factors = 0; !left.empty(); ++factors) {
            require(factors < 64, "the radical is not nilpotent");
            Echelon next(alphabet, alphabet.rank);
            for (const Map& map : radical)
                for (const Vec& symbol : left) next.insert(map(symbol));
            left = next.basis();
        }
        Rows unseen = socle;
        for (const Json& part : argument["parts"].list()) {
            const Map map = Map::on(alphabet, part["map"]);
            prove({alphabet, code.length, mapped(socle, map), {}}, bound, part["argument"]);
            unseen = kernel(alphabet, unseen, map);
        }
        require(unseen.empty(), "the parts miss a word of the socle");
    }

    // A word lies inside the subcode whose symbols add up to zero, or outside it.
    void by_sum(const Code& code, Int bound, const Json& argument) {
        const Alphabet& alphabet = code.alphabet;
        const Rows subcode = kernel(alphabet, code.rows, [&](const Vec& word) {
            Vec sum(alphabet.rank);
            for (size_t j = 0; j < code.length; ++j) sum = alphabet.plus(sum, alphabet.at(word, j));
            return sum;
        });
        prove({alphabet, code.length, subcode, {}}, bound, argument["inside"]);
        prove({alphabet, code.length, code.rows, subcode}, bound, argument["outside"]);
    }

    // A word is a head and a tail, and is determined by its head. Either the tail is zero. Or it weighs at least
    // `weight`, and the head is none of those whose tails are zero.
    void by_tail(const Code& code, Int bound, const Json& argument) {
        const Alphabet& alphabet = code.alphabet;
        const size_t length = argument["head"].number(code.length);
        const Int weight = argument["weight"].number(Int(1) << 40);
        auto head = [&](const Vec& word) { return alphabet.columns(word, 0, length); };
        auto tail = [&](const Vec& word) { return alphabet.columns(word, length, code.length); };
        require(kernel(alphabet, code.rows, head).empty(), "a nonzero word has no head");
        const Rows tails = mapped(code.rows, tail), subcode = mapped(kernel(alphabet, code.rows, tail), head);
        prove({alphabet, length, subcode, {}}, bound, argument["inside"]);
        if (tails.empty()) return;
        prove({alphabet, code.length - length, tails, {}}, weight, argument["tails"]);
        prove({alphabet, length, mapped(code.rows, head), subcode}, bound - weight, argument["outside"]);
    }

    // A word of Hamming weight below the bound vanishes on some set of length - bound + 1 columns. These sets are
    // built up in ascending order, until no word that counts vanishes on one.
    void by_supports(const Code& code, Int bound) {
        require(code.alphabet.is_hamming && bound <= Int(code.length), "the supports serve the Hamming weight alone");
        const size_t zeros = code.length - bound + 1, rank = code.alphabet.rank;
        const size_t dimension = std::min(zeros, (code.rows.size() + rank - 1) / rank);
        double sets = 1;
        for (size_t i = 1; i <= dimension; ++i) sets = std::min(sets * (bound + i) / i, 1e280);
        const double per_set = 200 + (1.0 + dimension / double(bound)) * rank * (rank + 3) * code.length * rank * 3;
        jobs.push_back({sets, sets * per_set, [=](Worker& worker) {
                            const Echelon outside = code.echelon(code.outside);
                            auto walk = [&](auto& again, const Rows& rows, size_t first, size_t chosen) -> void {
                                if (worker.spend(per_set), outside.contains(rows)) return;
                                require(chosen < zeros, "there is a word that is lighter than the argument allows");
                                for (size_t column = first;
                                     column + zeros - chosen <= code.length && !worker.run.stopped; ++column) {
                                    const bool is_task = chosen + 1 == std::min<size_t>(zeros, 2);
                                    if (is_task && !worker.takes_task()) continue;
                                    again(again, code.vanishing(rows, column), column + 1, chosen + 1);
                                    if (is_task) worker.end_task();
                                }
                            };
                            walk(walk, code.rows, 0, 0);
                        }});
    }

    // If the third differences of the weight vanish modulo the divisor, the weight of v + (a sum of rows) is a function
    // of degree 2 in the coefficients. It is then constant if it is so on the sums of at most two rows.
    static void check_divisor(const Code& code, const Symbols& s, Int divisor, Int residue) {
        for (const Vec& a : s.generators)
            for (const Vec& b : s.generators)
                for (const Vec& c : s.generators) {
                    Vec values = s.weights;
                    for (size_t step : {s.index.at(a), s.index.at(b), s.index.at(c)}) {
                        const Vec before = values;
                        for (size_t x = 0; x < s.size; ++x) values[x] = before[s.sum(x, step)] - before[x];
                    }
                    for (Int value : values) require(value % divisor == 0, "the divisor does not suit the weight");
                }
        // The words that count are the other cosets of the subcode. If those are many, the whole code is tested.
        const Echelon outside = code.echelon(code.outside);
        Rows cosets{Vec(code.length * s.alphabet.rank)};
        for (size_t i = 0; i < cosets.size() && cosets.size() <= 16; ++i)
            for (size_t r = 0; r < code.rows.size() && cosets.size() <= 16; ++r) {
                const Vec word = s.alphabet.plus(cosets[i], code.rows[r]);
                auto is_its_own = [&](const Vec& known) { return outside.contains(s.alphabet.plus(known, word, -1)); };
                if (std::none_of(cosets.begin(), cosets.end(), is_its_own)) cosets.push_back(word);
            }
        const bool is_whole = cosets.size() > 16;
        std::vector<Word> rows{Word(code.length)};
        for (const Vec& row : is_whole ? code.rows : code.outside) rows.push_back(s.numbered(row));
        for (size_t v = !is_whole; v < (is_whole ? 1 : cosets.size()); ++v)
            for (size_t i = 0; i < rows.size(); ++i) {
                const Word moved = s.plus(s.numbered(cosets[v]), rows[i]);
                for (size_t j = 0; j <= i; ++j)
                    require(s.weigh(s.plus(moved, rows[j])) % divisor == residue, "a weight has another residue");
            }
    }

    // Entry j of the image of a word is its entry sources[j] under maps[kinds[j]]. Such a map keeps the weights, so it
    // is injective. It must keep the code and the subcode, and then permutes the words that count.
    static void check_symmetry(const Code& code, const Symbols& s, const Vec& sources, const Vec& kinds,
                               const std::vector<Map>& maps, const Echelon& words, const Echelon& outside) {
        Vec sorted = sources;
        std::sort(sorted.begin(), sorted.end());
        require(std::unique(sorted.begin(), sorted.end()) == sorted.end(), "a symmetry does not permute the columns");
        for (const Map& map : maps)
            for (size_t x = 0; x < s.size; ++x)
                require(s.alphabet.weigh(map(s.elements[x])) == s.weights[x], "a symmetry changes a weight");
        auto image = [&](const Vec& word) {
            Vec result;
            for (size_t j = 0; j < code.length; ++j)
                result = joined(std::move(result), maps[kinds[j]](s.alphabet.at(word, sources[j])));
            return result;
        };
        require(words.contains(mapped(code.rows, image)) && outside.contains(mapped(code.outside, image)),
                "a symmetry does not keep the code");
    }

    // For each of `count` points the least one of its orbit, where `image` applies one of some permutations.
    static std::vector<size_t> orbits(size_t count, size_t permutations, std::function<size_t(size_t, size_t)> image) {
        std::vector<size_t> least(count, count), waiting;
        for (size_t start = 0; start < count; ++start)
            for (waiting = {start}; !waiting.empty();) {
                const size_t point = waiting.back();
                waiting.pop_back();
                if (least[point] < count) continue;
                least[point] = start;
                for (size_t i = 0; i < permutations; ++i) waiting.push_back(image(i, point));
            }
        return least;
    }

    // Let a word count, and be lighter than the bound. So are its images under the scalars and the symmetries. Once the
    // enumerations have found none, each image weighs more than the level on each set, and so at least `sum` on all of
    // them together. The mean of that over the images is the sum, over the orbits, of the word's weight there times the
    // mean number of sets on a column there. `most` is the greatest that this can be. If it is less, there is no word.
    void by_information_sets(const Code& code, Int bound, const Json& argument) {
        const auto symbols = std::make_shared<const Symbols>(code);
        const Symbols& s = *symbols;
        const Int n = code.length, divisor = argument["divisor"].number(1 << 30),
                  residue = argument["residue"].number(divisor);
        if (divisor > 1) check_divisor(code, s, divisor, residue);
        const Int target = bound - 1 - (bound - 1 - residue + divisor) % divisor;

        const Echelon words = code.echelon(code.rows), outside = code.echelon(code.outside);
        Vec unmoved(n);
        std::iota(unmoved.begin(), unmoved.end(), 0);
        std::vector<Map> scalars;
        for (const Json& images : argument["scalars"].list()) {
            scalars.push_back(Map::on(s.alphabet, images));
            check_symmetry(code, s, unmoved, Vec(n), {scalars.back()}, words, outside);
        }
        const auto least =
            orbits(s.size, scalars.size(), [&](size_t i, size_t x) { return s.index.at(scalars[i](s.elements[x])); });
        std::vector<bool> leaders;
        for (size_t x = 0; x < s.size; ++x) leaders.push_back(least[x] == x);
        Rows moves;
        for (const Json& symmetry : argument["symmetries"].list()) {
            std::vector<Map> maps;
            for (const Json& images : symmetry["maps"].list()) maps.push_back(Map::on(s.alphabet, images));
            moves.push_back(symmetry["sources"].numbers(n, n));
            check_symmetry(code, s, moves.back(), symmetry["kinds"].numbers(maps.size(), n), maps, words, outside);
        }

        struct Orbit {
            Int size = 0, covered = 0;
        };
        const auto orbit_of = orbits(n, moves.size(), [&](size_t i, size_t j) { return moves[i][j]; });
        std::vector<Orbit> all(n);
        Vec covers(n), levels, sizes;
        for (size_t orbit : orbit_of) ++all[orbit].size;
        bool is_exhausted = target < s.lightest;
        for (const Json& set : argument["sets"].list()) {
            const Vec columns = set["columns"].numbers(n);
            for (Int j : columns) {
                require(std::count(columns.begin(), columns.end(), j) == 1, "an information set repeats a column");
                ++all[orbit_of[j]].covered, ++covers[j];
            }
            levels.push_back(set["level"].number(Int(1) << 40));
            sizes.push_back(columns.size());
            require(levels.size() <= 1024, "there are too many information sets");
            is_exhausted |= levels.back() >= sizes.back() * s.heaviest;
            Enumeration::add_jobs(std::make_shared<Enumeration>(code, symbols, columns, leaders, target), levels.back(),
                                  jobs);
        }
        const Int sum = std::accumulate(levels.begin(), levels.end(), Int(levels.size()));
        all.erase(std::remove_if(all.begin(), all.end(), [](const Orbit& orbit) { return !orbit.size; }), all.end());
        std::sort(all.begin(), all.end(), [](auto& a, auto& b) { return a.covered * b.size > b.covered * a.size; });
        __int128 most = 0;
        for (Int left = target, i = 0; left > 0 && i < Int(all.size()); left -= all[i++].size * s.heaviest)
            most += __int128(all[i].covered) * std::min(left, all[i].size * s.heaviest) / all[i].size;
        require(is_exhausted || most < sum ||
                    (s.heaviest == 1 && !levels.empty() &&
                     is_excluded_by_pairs(moves, covers, sizes[0], levels[0], sum, target)),
                "the levels are too low for this distance");
    }

    // Let the symmetries take any two columns to any other two. With three columns or more, they then take any one to
    // any other. Let a word have w nonzero symbols. The number X of those on the first set, of k columns, has the means
    // E X = wk/n and E X(X-1) = w(w-1)k(k-1)/n(n-1) over the images. It is at least a = level + 1, and at most b, or
    // too little would be left for the other sets. So there is no such word if E (X-a)(b-X) is negative.
    static bool is_excluded_by_pairs(const Rows& moves, Vec covers, Int k, Int level, Int sum, Int target) {
        const Int n = covers.size(), a = level + 1;
        if (n < 3 || n > 4096 || level > n) return false;
        const auto least = orbits(n * n, moves.size() + 1, [&](size_t i, size_t pair) {
            return i == moves.size() ? pair % n * n + pair / n : moves[i][pair / n] * n + moves[i][pair % n];
        });
        if (std::count(least.begin(), least.end(), 1) != n * (n - 1)) return false;
        std::sort(covers.rbegin(), covers.rend());
        for (Int w = 1, b = a - sum; w <= std::min(target, n); ++w)
            if (b += covers[w - 1];
                b >= a && (a + b - 1) * w * k * (n - 1) >= w * (w - 1) * k * (k - 1) + a * b * n * (n - 1))
                return false;
        return true;
    }
};

}  // namespace certificate

#ifndef CERTIFICATE_WITHOUT_MAIN
int main(int count, char** given) try {
    const std::vector<std::string> arguments(given + 1, given + count);
    unsigned threads = std::thread::hardware_concurrency();
    double fraction = 1;
    uint64_t seed = 0;
    bool is_estimate = false, is_spot = false;
    const char* usage = "usage: check_certificate FILE [--estimate] [--threads N] [--spot FRACTION SEED]";
    certificate::require(!arguments.empty(), usage);
    for (size_t i = 1; i < arguments.size(); ++i) {
        if (arguments[i] == "--threads") {
            threads = std::clamp(std::stoi(arguments.at(++i)), 1, 1024);
        } else if (arguments[i] == "--spot") {
            is_spot = true;
            fraction = std::stod(arguments.at(++i));
            seed = std::stoull(arguments.at(++i));
        } else {
            certificate::require(is_estimate = arguments[i] == "--estimate", usage);
        }
    }
    std::ifstream file(arguments[0]);
    certificate::require(bool(file), "the file cannot be read");
    certificate::Checker checker(file);
    const double seconds = checker.total(&certificate::Job::nanoseconds) / 1e9;
    std::cout << "The word and the argument are sound. A full check visits about "
              << checker.total(&certificate::Job::words) << " words or sets of columns, in about " << seconds
              << " s on one core." << std::endl;
    if (is_estimate) return 0;
    double shown = 0;
    checker.run(threads, fraction, seed, [&](double done) {
        if (done > shown + std::max(10.0, seconds * fraction / 100))
            std::cerr << "About " << int(100 * (shown = done) / (seconds * fraction)) << "% done" << std::endl;
        return true;
    });
    if (is_spot) return std::cout << "This spot check met no lighter word. It is no proof." << std::endl, 2;
    std::cout << "Confirmed: " << checker.statement << "." << std::endl;
} catch (const std::exception& error) {
    std::cerr << "Not confirmed: " << error.what() << std::endl;
    return 1;
}
#endif
