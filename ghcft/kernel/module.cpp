// The extension module: one bind function an area. __init__.py gives the types.
#include <nanobind/nanobind.h>

namespace ghcft {
void bind_budget(nanobind::module_& module);
void bind_boolean(nanobind::module_& module);
}  // namespace ghcft

NB_MODULE(_ghcft_kernel, module) {
  ghcft::bind_budget(module);
  ghcft::bind_boolean(module);
}
