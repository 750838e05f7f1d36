# bash completion for voraz

_voraz_offer() {
  mapfile -t COMPREPLY < <(compgen -W "$1" -- "${COMP_WORDS[COMP_CWORD]}")
}

_voraz() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
  local output='-o --output -c --stdout -f --force -k --keep --rm -q --quiet -v --verbose
    -T --threads'
  local compress='--format --dtype' decompress='--range --tensor --max-size' flags
  COMPREPLY=()

  # An empty reply falls back to file names.
  case $previous in
    --format) _voraz_offer 'vrz gzip'; return ;;
    --dtype) _voraz_offer 'auto bf16 f16 f32 f64 i8 i16 i32 i64 u8 u16 u32 u64'; return ;;
    -T | --threads | --range | --tensor | --max-size | --text | --max-length | --encode | \
      --decode | --from | --to | --weight) compopt +o default; return ;;
  esac

  case ${COMP_WORDS[1]} in
    compress) flags="$output $compress" ;;
    decompress) flags="$output $decompress" ;;
    verify) flags='-q --quiet -T --threads --max-size' ;;
    list) flags='--json --max-size' ;;
    code) flags='--text --file --max-length --canonical --codebook --encode --decode --steps
      --json --csv --svg --dot' ;;
    paths) flags='--from --to --pairs --all-pairs --undirected --weight --steps --json --csv
      -T --threads' ;;
    *) flags="-d --decompress -V --version $output $compress $decompress" ;;
  esac

  if [[ $current == -* ]]; then
    _voraz_offer "-h --help $flags"
  elif ((COMP_CWORD == 1)); then
    _voraz_offer 'compress decompress verify list code paths'
  fi
}

complete -o default -F _voraz voraz
