target_sources(voraz_huffman_objects PRIVATE
  arrays.cpp base_match.cpp element.cpp gguf.cpp header.cpp npy.cpp safetensors.cpp sniff.cpp stretches.cpp survey.cpp
  tensor_list.cpp)
