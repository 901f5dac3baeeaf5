/* libiberty's demangler: recursive descent, large switches and short strings. */
#include <stdio.h>
#include <stdlib.h>
#include "demangle.h"

static const char *const names[] = {
    "_ZNSt6vectorISt4pairIiNSt7__cxx1112basic_stringIcSt11char_traitsIcESaIcEEEESaIS7_EE9push_backERKS7_",
    "_ZNKSt8_Rb_treeIiSt4pairIKidESt10_Select1stIS2_ESt4lessIiESaIS2_EE4findERS1_",
    "_ZZN5shape4areaEPKNS_6circleEmENKUlddE_clEdd",
    "_ZN6matrixIfLi3ELi4EEmlILi2EEES_IfLi3EXT_EERKS_IfLi4EXT_EE",
    "_Z5applyIPFidEJdEEDTclfp_spfp0_EET_DpT0_",
    "_ZThn16_N12_GLOBAL__N_16readerD1Ev",
    "_Z4sortPA10_iM5tableKFbRKiS3_E.cold",
};

int main(void) {
  unsigned sum = 0;
  for (int i = 0; i < 14000; i++) {
    char *plain = cplus_demangle_v3(names[i % 7], DMGL_PARAMS | DMGL_ANSI);
    for (const char *c = plain; c && *c; c++) sum = sum * 31 + *c;
    free(plain);
  }
  printf("%u\n", sum);
  return 0;
}
