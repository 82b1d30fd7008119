/* What a harness calls in driver.c. It stands before the user's preprocessed file, so it may include nothing. */
#ifdef __cplusplus
extern "C" {
#endif
void hashscope_run(void);
int hashscope_is(const char *routine);
int hashscope_next(void);
int hashscope_again(void);
char *hashscope_bytes(void);
unsigned long long hashscope_integer(void), hashscope_length(void), hashscope_seed(void);
/* Each takes the next cell of a record. */
unsigned long long hashscope_integer_cell(void);
double hashscope_float_cell(void);
char *hashscope_text_cell(void);
long long hashscope_integer_in(const char *text);
double hashscope_float_in(const char *text);
void hashscope_equal_float(double value);
long long hashscope_size(void);
void *hashscope_zeros(void), *hashscope_secret_bytes(void), *hashscope_out_bytes(void);
long long hashscope_out_result(void);
void hashscope_entered(void);
void hashscope_note_result(unsigned long long value, unsigned width);
void hashscope_note_capacity(long long elements);
void hashscope_index(long long index), hashscope_probe(long long slot);
long long hashscope_watch(long long divisor, int flags);
long long hashscope_while_growing(long long value, int is_count);
#ifdef __cplusplus
}
#endif

#ifdef __cplusplus
#define hashscope_auto auto
#if defined(__clang__) ? __clang_major__ >= 9 : __GNUC__ >= 9
#define hashscope_is_compiling() __builtin_is_constant_evaluated()
#else
/* Unoptimised, a parameter is a constant only while the compiler itself runs the function. */
constexpr bool hashscope_is_known(int value) { return __builtin_constant_p(value); }
#ifdef __OPTIMIZE__
#define hashscope_is_compiling() false
#else
#define hashscope_is_compiling() hashscope_is_known(0)
#endif
#endif
#define hashscope_at_run_time(value, otherwise) (hashscope_is_compiling() ? (otherwise) : (value))
struct hashscope_pointer {
  void *address;
  template <class T> operator T *() const { return static_cast<T *>(address); }
};
struct hashscope_reference {
  template <class T> operator T &() const { return *static_cast<T *>(hashscope_out_bytes()); }
};
#define hashscope_secret() hashscope_pointer{hashscope_secret_bytes()}
#define hashscope_out() hashscope_pointer{hashscope_out_bytes()}
#define hashscope_out_reference() hashscope_reference{}
template <class T> constexpr T hashscope_result(T value) {
  if (!hashscope_is_compiling()) hashscope_note_result((unsigned long long)value, sizeof value);
  return value;
}
/* The size of an array, a vector or a std::array; 0 for a pointer; -1 for a map, which takes any index. */
template <class T, __SIZE_TYPE__ N> long long hashscope_elements(T (&)[N], int) { return N; }
template <class T> auto hashscope_elements(T &held, int) -> decltype(held.data(), 0LL) { return held.size(); }
template <class T> auto hashscope_elements(T &&held, long) -> decltype(*held, 0LL) { return 0; }
template <class T> long long hashscope_elements(T &&, ...) { return -1; }
template <class T, class V> void hashscope_set(const T &field, const V &value) { const_cast<T &>(field) = value; }
template <class T> auto hashscope_compare(const T &key, int) -> decltype(bool(key == key), 0LL) {
  static T *previous;
  bool is_equal = previous && *previous == key;
  delete previous;
  previous = new T(key);
  return is_equal;
}
template <class T> long long hashscope_compare(const T &, long) { return -1; }
template <class T> void hashscope_equal(const T &key) { hashscope_index(hashscope_compare(key, 0)); }
template <class T> void hashscope_equal(T *key) { hashscope_equal(*key); }
#define hashscope_capacity(...) hashscope_note_capacity(hashscope_elements(__VA_ARGS__, 0))
#else
#define hashscope_auto __auto_type
#define hashscope_equal(key) hashscope_equal_float(key)
#define hashscope_at_run_time(value, otherwise) (value)
#define hashscope_secret() hashscope_secret_bytes()
#define hashscope_out() hashscope_out_bytes()
#define hashscope_result(...) \
  ({ \
    __auto_type hashscope_value = (__VA_ARGS__); \
    hashscope_note_result((unsigned long long)hashscope_value, sizeof hashscope_value); \
    hashscope_value; \
  })
#define hashscope_capacity(array) \
  hashscope_note_capacity( \
      __builtin_types_compatible_p(__typeof__(array), __typeof__(&(array)[0])) ? 0 : sizeof(array) / sizeof((array)[0]))
#endif

/* Each of these keeps the type of what it wraps, and so the signs and widths of the user's arithmetic. */
#define hashscope_like(model, value) hashscope_at_run_time((__typeof__((model) + 0))(value), model)
#define hashscope_enter() hashscope_at_run_time(hashscope_entered(), (void)0)
#define hashscope_truth(...) hashscope_index(!!(__VA_ARGS__))
#define hashscope_count(value) hashscope_like(value, hashscope_while_growing(value, 1))
#define hashscope_limit(value) hashscope_like(value, hashscope_while_growing(value, 0))
#ifdef HASHSCOPE_OWN_SIZE
#define hashscope_divisor(value, flags) (value)
#else
#define hashscope_divisor(value, flags) hashscope_like(value, hashscope_watch(value, flags))
#endif
