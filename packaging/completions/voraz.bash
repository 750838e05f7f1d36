# bash completion for voraz

_voraz_offer() {
  mapfile -t COMPREPLY < <(compgen -W "$1" -- "${COMP_WORDS[COMP_CWORD]}")
}

_voraz() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
  local input='-r --recursive --follow-links -S --suffix --base -q --quiet'
  local output="$input -o --output -c --stdout -f --force -k --keep --rm --synchronous
    -v --verbose -T --threads"
  local compress='--fast --best --format --dtype'
  local decompress='--range --tensor --recover --no-sparse --max-size'
  local flags formats='vrz vrz1 gzip'
  if [[ ${COMP_WORDS[1]} == paths ]]; then
    formats='edges matrix dimacs mtx graphml gml pajek tntp metis json'
  fi
  COMPREPLY=()

  # An empty reply falls back to file names.
  case $previous in
    --format) _voraz_offer "$formats"; return ;;
    --dtype) _voraz_offer 'auto bf16 f16 f32 f64 i8 i16 i32 i64 u8 u16 u32 u64'; return ;;
    -T | --threads | --range | --tensor | --max-size | --text | --max-length | --encode | \
      --decode | --from | --to | --weight | --source-column | --target-column | -S | \
      --suffix | --ties | --within | --edge-id)
      compopt +o default; return ;;
  esac

  case ${COMP_WORDS[1]} in
    compress) flags="$output $compress" ;;
    decompress) flags="$output $decompress" ;;
    verify) flags="$input -T --threads --max-size" ;;
    list) flags="$input --json --max-size" ;;
    code) flags='--text --file --max-length --canonical --codebook --encode --decode --steps
      --json --csv --svg --dot --weight --header --no-header --lengths -q --quiet' ;;
    paths) flags='--from --to --pairs --all-pairs --undirected --weight --steps --json --csv
      -T --threads --unweighted --source-column --target-column --header --no-header --format
      --paths --dot -f --force -q --quiet --nearest --reverse --sources --targets --ties --within
      --prepare --edges --edge-id --zero-means-none' ;;
    *) flags="-d --decompress -z --compress -t --test -l --list -V --version
      $output $compress $decompress" ;;
  esac

  if [[ $current == -* ]]; then
    _voraz_offer "-h --help $flags"
  elif ((COMP_CWORD == 1)); then
    _voraz_offer 'compress decompress verify list code paths'
  fi
}

complete -o default -F _voraz voraz
